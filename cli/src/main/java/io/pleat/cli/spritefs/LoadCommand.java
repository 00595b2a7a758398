package io.pleat.cli.spritefs;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.internal.compression.CompressedInput;
import io.pleat.spritefs.JsonLines;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.StreamKind;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "load",
        description = "Make a stream of JSON Lines, as dump prints them.",
        footer = {"%nExample:", "  pleat spritefs load records.jsonl -o copy.hist"})
final class LoadCommand extends StreamCommand {
    @Parameters(
            paramLabel = "JSONL",
            description = "The records, which may be inside gzip, xz or zstd; - is standard input.")
    String file = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "The stream; - is standard output.")
    String output = "";

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        Key secret = key.load();
        StreamKind known = namedKind(output).orElse(null);
        if (secret != null && known == null) {
            throw new UsageException("--key needs --kind, or an output whose name tells it");
        }
        try (Workspace workspace = new Workspace();
                Input in = Input.open(shell, file);
                Output out = Output.openBinary(shell, output, write.force, List.of(file))) {
            try (InputStream text = CompressedInput.unpack(in, workspace);
                    OutputStream stream = out.wrappedAsNamed(Level.FAST, workspace)) {
                JsonLines.load(text, known, secret, stream, workspace);
            } catch (IOException e) {
                throw Failure.of(in.name(), e);
            }
            out.commit();
        }
    }
}
