package io.pleat.cli.dedup;

import io.pleat.cli.io.Input;
import io.pleat.cli.shell.ByteSize;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.dedup.DedupOptions;
import io.pleat.dedup.DedupOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What encode and chunks share. */
abstract class ChunkingCommand implements Job {
    @Parameters(
            paramLabel = "FILE",
            description = "The inputs; standard input if none, or for -. A block never spans two.")
    List<String> files = new ArrayList<>();

    @Option(names = "--fixed", description = "Cut blocks of one size, and not where the content says.")
    boolean fixed;

    @Option(
            names = "--block-size",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "The fixed size (default: 4K), or else the largest (default: 16K).")
    @Nullable
    Long blockSize;

    @Option(
            names = "--reach",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "Find a repeat at least this far back (default: 256M).")
    long reach = DedupOptions.DEFAULT.reachBytes();

    DedupOptions options() {
        int usual = (fixed ? DedupOptions.FIXED : DedupOptions.DEFAULT).maxBlockBytes();
        int size = blockSize == null ? usual : ByteSize.toInt(blockSize, "--block-size");
        return UsageException.unlessInvalid(() -> new DedupOptions(fixed, size, reach));
    }

    /** Returns the size of the inputs. */
    long addAll(Shell shell, DedupOutputStream blocks) throws IOException {
        long total = 0;
        for (String name : Input.orStandard(files)) {
            try (Input in = Input.open(shell, name)) {
                total += blocks.transferFrom(in);
            }
            blocks.split();
        }
        blocks.finish();
        return total;
    }
}
