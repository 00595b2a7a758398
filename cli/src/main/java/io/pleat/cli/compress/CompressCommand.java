package io.pleat.cli.compress;

import io.pleat.cli.codec.Codec;
import io.pleat.cli.codec.Formats;
import io.pleat.cli.io.Input;
import io.pleat.cli.io.LevelFlag;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.core.internal.MeteredOutput;
import java.io.IOException;
import java.io.OutputStream;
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
public final class CompressCommand implements Job {
    @Parameters(paramLabel = "FILE", description = "The inputs; standard input if none, or for -.")
    List<String> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description =
                    "One output for all inputs end to end; - is standard output. By default FILE with the format's extension.")
    @Nullable
    String output;

    @Mixin
    LevelFlag level = new LevelFlag();

    @Option(names = "--bare", description = "Leave out the zstd envelope, where the format has one.")
    boolean bare;

    @Mixin
    CodecFlags codecFlags = new CodecFlags();

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        List<String> inputs = Input.orStandard(files);
        if (bare && output != null && Output.asksForZstd(output)) {
            throw new UsageException("--bare does not go with an output that ends in .zst");
        }
        if (shell.outIsTerminal()
                && !write.force
                && (output == null ? inputs.contains(Input.DASH) : output.equals(Input.DASH))) {
            throw Output.notToTerminal();
        }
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
        if (output != null && !output.equals(Input.DASH)) {
            Output.checkWritable(output, write.force, names);
        }
        Formats.Routed routed = in.process(() -> Formats.forPlain(in, codecFlags.mediaType));
        FormatInfo format = routed.format().info();
        boolean enveloped = format.enveloped() && !bare;
        String target = output != null
                ? output
                : first.equals(Input.DASH) ? first : first + format.extension() + (enveloped ? ".zst" : "");
        try (Output out = Output.openBinary(shell, target, write.force, names);
                Workspace workspace = new Workspace()) {
            Codec.Result result;
            try (OutputStream packed =
                    enveloped ? new MeteredOutput(out) : out.wrappedAsNamed(level.value, workspace)) {
                result = in.process(() ->
                        codec.compress(routed.input(), packed, codecFlags.mediaType, new Options(level.value, bare)));
            }
            write.commit(shell, out, result.format(), result.bytesIn());
        }
    }
}
