package io.pleat.cli.dedup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Workspace;
import io.pleat.dedup.Chunk;
import io.pleat.dedup.DedupOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import picocli.CommandLine.Command;

@Command(
        name = "chunks",
        description = "List each block's offset, length and SHA-256, and whether it is new.",
        footer = {"%nExample:", "  pleat dedup chunks disk.img | grep -c new"})
final class ChunksCommand extends ChunkingCommand {
    @Override
    public void run(Shell shell) throws IOException {
        Input.requireAll(files);
        Writer out = new BufferedWriter(new OutputStreamWriter(Output.standard(shell), UTF_8));
        Chunk.Listener listener = chunk -> out.write(chunk.offset() + "\t" + chunk.length() + "\t" + chunk.sha256()
                + (chunk.isNew() ? "\tnew\n" : "\trepeat\n"));
        try (Workspace workspace = new Workspace()) {
            addAll(shell, DedupOutputStream.chunks(listener, options(), workspace));
        }
        out.flush();
    }
}
