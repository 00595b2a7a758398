package io.pleat.cli;

import io.pleat.core.FormatInfo;
import io.pleat.core.Level;
import io.pleat.core.Options;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compress",
        description = "Compress files, each with the format that suits it.",
        footer = {"%nExamples:", "  pleat compress app.log", "  journalctl | pleat compress --level best -o journal.ez"
        })
final class CompressCommand implements Job {
    @Parameters(paramLabel = "FILE", description = "The inputs; standard input if none, or for -.")
    List<String> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description =
                    "One output for all inputs end to end; - is standard output. By default FILE with the format's extension.")
    @Nullable
    String output;

    @Option(names = "--level", paramLabel = "fast|best", description = "How hard to try (default: fast).")
    Level level = Level.FAST;

    @Option(names = "--bare", description = "Leave out the zstd envelope, where the format has one.")
    boolean bare;

    @Mixin
    CodecFlags codecFlags = new CodecFlags();

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        List<String> inputs = Input.orStandard(files);
        try (Codec codec = codecFlags.open()) {
            for (List<String> group :
                    output == null ? inputs.stream().map(List::of).toList() : List.of(inputs)) {
                try (Input in = Input.open(shell, group)) {
                    compress(shell, codec, in, group);
                } catch (Failure e) {
                    shell.fail(e);
                }
            }
        }
    }

    private void compress(Shell shell, Codec codec, Input in, List<String> names) throws IOException {
        String first = names.get(0);
        String target = output == null ? first : output;
        InputStream plain = in;
        if (output == null && !first.equals(Input.DASH)) {
            Formats.Routed routed = in.process(() -> Formats.forPlain(in, codecFlags.mediaType));
            FormatInfo format = routed.format().info();
            target = first + format.extension() + (format.enveloped() && !bare ? ".zst" : "");
            plain = routed.input();
        }
        InputStream source = plain;
        try (Output out = Output.openBinary(shell, target, write.force, names)) {
            Codec.Result result =
                    in.process(() -> codec.compress(source, out, codecFlags.mediaType, new Options(level, bare)));
            out.commit();
            if (out.isFile()) {
                write.report(shell, target, result.format(), result.bytesIn(), result.bytesOut());
            }
        }
    }
}
