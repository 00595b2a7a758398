package io.pleat.cli.dedup;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.LevelFlag;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Workspace;
import io.pleat.dedup.DedupInputStream;
import io.pleat.dedup.DedupOptions;
import io.pleat.dedup.DedupOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "encode",
        description = "Deduplicate files into one stream, or with --index into an index and its data.",
        footer = {"%nExample:", "  pleat dedup encode monday.tar tuesday.tar -o week.dedup.zst"})
final class EncodeCommand extends ChunkingCommand {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            required = true,
            description = "The stream or the data, put inside zstd if it ends in .zst; - is standard output.")
    String output = "";

    @Option(names = "--index", paramLabel = "IDX", description = "Write format 1, with its index here.")
    @Nullable
    String index;

    @Mixin
    LevelFlag level = new LevelFlag();

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        DedupOptions options = options();
        List<String> inputs = Input.orStandard(files);
        if (index != null
                && Input.path(index)
                        .toAbsolutePath()
                        .normalize()
                        .equals(Input.path(output).toAbsolutePath().normalize())) {
            throw new UsageException("the index and the data need different names");
        }
        Input.requireAll(inputs);
        try (Workspace workspace = new Workspace();
                Output out = Output.openBinary(shell, output, write.force, inputs);
                Output indexOut = index == null ? null : Output.openBinary(shell, index, write.force, inputs)) {
            long plainBytes;
            try (OutputStream data = out.wrappedAsNamed(level.value, workspace);
                    OutputStream entries = indexOut == null ? null : indexOut.wrappedAsNamed(level.value, workspace)) {
                plainBytes = addAll(
                        shell,
                        entries == null
                                ? DedupOutputStream.stream(data, options, workspace)
                                : DedupOutputStream.indexed(entries, data, options, workspace));
            }
            write.commit(shell, out, "dedup", plainBytes);
            if (indexOut != null) {
                indexOut.commit();
            }
        }
        if (index == null && options.declaredReachBytes() > DedupInputStream.DEFAULT_REACH_LIMIT && !write.quiet) {
            shell.say("note: with this reach, reading needs 'dedup decode --memory " + options.declaredReachBytes()
                    + "'");
        }
    }
}
