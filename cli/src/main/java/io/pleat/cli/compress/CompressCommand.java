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
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "compress",
        description = "Compress files, each with the format that suits it.",
        footer = {"%nExamples:", "  pleat compress app.log", "  journalctl | pleat compress --level best -o journal.ez"
        })
public final class CompressCommand implements Job {
    @Mixin
    FileFlags files = new FileFlags();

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
        String output = files.output();
        if (bare && output != null && Output.asksForZstd(output)) {
            throw new UsageException("--bare does not go with an output that ends in .zst");
        }
        // In a folder, what is packed already is left as it is, so that a second run does not pack it again.
        List<List<String>> groups =
                files.groups(shell, name -> Formats.plainName(name).isEmpty());
        if (shell.outIsTerminal()
                && !write.force
                && (output == null ? groups.contains(List.of(Input.DASH)) : output.equals(Input.DASH))) {
            throw Output.notToTerminal();
        }
        try (Codec codec = codecFlags.open()) {
            for (List<String> group : groups) {
                try {
                    compress(shell, codec, group, output);
                } catch (Failure e) {
                    shell.fail(e);
                }
            }
        }
    }

    private void compress(Shell shell, Codec codec, List<String> names, @Nullable String output) throws IOException {
        FileFlags.Removal removal = files.removalOf(names);
        try (Input in = Input.open(shell, names)) {
            if (output != null && !output.equals(Input.DASH)) {
                Output.checkWritable(output, write.force, names);
            }
            Formats.Routed routed = in.process(() -> Formats.forPlain(in, codecFlags.mediaType));
            FormatInfo format = routed.format().info();
            boolean enveloped = format.enveloped() && !bare;
            String first = names.get(0);
            String target = output != null
                    ? output
                    : first.equals(Input.DASH) ? first : first + format.extension() + (enveloped ? ".zst" : "");
            try (Output out = Output.openBinary(shell, target, write.force, names);
                    Workspace workspace = new Workspace()) {
                removal.prepare(out);
                Options options = new Options(level.value, bare);
                Codec.Result result;
                try (OutputStream packed =
                        enveloped ? new MeteredOutput(out) : out.wrappedAsNamed(level.value, workspace)) {
                    result = in.process(
                            workspace,
                            () -> codec.compress(routed.input(), packed, codecFlags.mediaType, options, workspace));
                }
                write.commit(shell, out, result.format(), result.bytesIn());
            }
            removal.complete(shell, in.hasWarned());
        }
    }
}
