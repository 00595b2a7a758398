package io.pleat.cli.names;

import io.pleat.cli.io.Ticker;
import io.pleat.cli.shell.Age;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.store.StoreClient;
import io.pleat.core.Workspace;
import io.pleat.store.GcReport;
import io.pleat.store.StoreLocation;
import java.io.IOException;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "gc",
        description = "Seal logs, and free the space that no name uses. It runs beside readers and writers.",
        footer = {"%nExample:", "  pleat gc --grace 0s"})
public final class GcCommand extends StoreCommand {
    @Option(
            names = "--grace",
            paramLabel = "AGE",
            converter = Age.class,
            description =
                    "Delete only what a gc this long ago found unused (default: 24h). With 0s, all that is unused.")
    Duration grace = Duration.ofHours(24);

    @Override
    boolean goesOnWithoutStore(Shell shell, StoreLocation here) {
        shell.warn(here.blobs(), "there is no store here yet");
        return false;
    }

    @Override
    void run(Shell shell, StoreClient store, Workspace workspace) throws IOException {
        GcReport report;
        try (Ticker unused = new Ticker(shell, true)) {
            report = store.gc(grace, workspace);
        }
        shell.print("sealed " + Entries.count(report.sealedLogs(), "log") + ", and freed "
                + Entries.count(report.freedBytes(), "byte") + " in " + Entries.count(report.deletedBlobs(), "blob"));
        if (report.waitingBlobs() > 0) {
            shell.print(
                    "unused, and left for a gc after the grace period: " + Entries.count(report.waitingBytes(), "byte")
                            + " in " + Entries.count(report.waitingBlobs(), "blob"));
        }
    }
}
