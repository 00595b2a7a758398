package io.pleat.cli.compress;

import io.pleat.cli.codec.Codec;
import io.pleat.cli.io.Input;
import io.pleat.cli.io.Reports;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "inspect",
        description = "Describe a packed file without restoring it.",
        footer = {"%nExample:", "  pleat inspect app.log.ez --json"})
public final class InspectCommand implements Job {
    @Parameters(paramLabel = "FILE", description = "The input; - is standard input.")
    String file = Input.DASH;

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Mixin
    CodecFlags codecFlags = new CodecFlags();

    @Override
    public void run(Shell shell) throws IOException {
        Report report;
        try (Codec codec = codecFlags.open();
                Input in = Input.open(shell, file);
                Workspace workspace = new Workspace()) {
            report = in.process(workspace, () -> codec.inspect(in, codecFlags.packedType(file), workspace));
        }
        Reports.print(shell, report, json, file);
    }
}
