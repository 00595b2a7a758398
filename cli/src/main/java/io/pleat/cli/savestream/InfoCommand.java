package io.pleat.cli.savestream;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Reports;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.savestream.SavestreamFormat;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "info",
        description = "List the number of states, and each frame's size, new blocks and ratio.",
        footer = {"%nExample:", "  pleat savestream info session.savestream.zst"})
final class InfoCommand implements Job {
    @Parameters(paramLabel = "IN", description = "The savestream; - is standard input.")
    String input = "";

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Override
    public void run(Shell shell) throws IOException {
        Report report;
        try (Input in = Input.open(shell, input);
                Workspace workspace = new Workspace()) {
            report = in.process(workspace, () -> new SavestreamFormat().inspect(in, workspace));
        }
        Reports.print(shell, report, json, input);
    }
}
