package io.pleat.cli.names;

import io.pleat.cli.io.Ticker;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.store.StoreClient;
import io.pleat.core.Workspace;
import io.pleat.store.CheckReport;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = "Name what is damaged or missing in the store.",
        footer = {"%nExample:", "  pleat check --read-data"})
public final class CheckCommand extends StoreCommand {
    @Option(names = "--read-data", description = "Also read every stored byte, and compare it with its checksum.")
    boolean readData;

    @Override
    void run(Shell shell, StoreClient store, Workspace workspace) throws IOException {
        CheckReport report;
        try (Ticker unused = new Ticker(shell, true)) {
            report = store.check(
                    readData, (name, problem) -> shell.fail(new Failure(name.isEmpty() ? subject() : name, problem)));
        }
        String verdict = readData ? "all is sound" : "nothing is missing; --read-data also checks their content";
        shell.print("checked " + Entries.count(report.names(), "name") + " and " + Entries.count(report.blobs(), "blob")
                + (readData ? ", reading " + Entries.count(report.bytesRead(), "byte") : "") + ": "
                + (report.problems() == 0 ? verdict : Entries.count(report.problems(), "problem")));
    }
}
