package io.pleat.cli.names;

import io.pleat.cli.io.Output;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.cli.store.StoreClient;
import io.pleat.core.Workspace;
import io.pleat.core.store.Selection;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "tail",
        description = "Print the last lines of a stored log.",
        footer = {"%nExample:", "  pleat tail logs/server -n 50 -f"})
public final class TailCommand extends StoreCommand {
    @Parameters(paramLabel = "NAME", description = "The log.")
    String name = "";

    @Option(
            names = {"-n", "--lines"},
            paramLabel = "N",
            description = "How many (default: 10).")
    String lines = "10";

    @Option(
            names = {"-f", "--follow"},
            description = "Keep printing as the log grows.")
    boolean follow;

    /** To {@code tail}, +5 means from the fifth line on, which must not pass for the last five. */
    @Override
    void checkFlags(Shell shell) {
        if (!lines.matches("\\d{1,18}")) {
            throw new UsageException("-n takes a number of lines, not '" + lines + "'");
        }
    }

    @Override
    String subject() {
        return name;
    }

    @Override
    void run(Shell shell, StoreClient store, Workspace workspace) throws IOException {
        if (follow) {
            store.follow(name, Long.parseLong(lines), Output.standard(shell));
        } else {
            store.get(name, new Selection.LastLines(Long.parseLong(lines)), Output.standard(shell), workspace);
        }
    }
}
