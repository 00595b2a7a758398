package io.pleat.cli.savestream;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.LevelFlag;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.savestream.SavestreamOptions;
import io.pleat.savestream.SavestreamReader;
import io.pleat.savestream.SavestreamWriter;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "trim",
        description = "Keep a range of states, as in a Python slice.",
        footer = {"%nExample:", "  pleat savestream trim session.savestream.zst last-ten.savestream.zst -10"})
final class TrimCommand implements Job {
    @Parameters(index = "0", paramLabel = "IN", description = "The savestream; - is standard input.")
    String input = "";

    @Parameters(
            index = "1",
            paramLabel = "OUT",
            description = "The output, which is put inside zstd if it ends in .zst.")
    String output = "";

    @Parameters(index = "2", paramLabel = "START", description = "The first state to keep.")
    int start;

    @Parameters(
            index = "3",
            arity = "0..1",
            paramLabel = "END",
            description = "The first state to leave out (default: none).")
    int end = Integer.MAX_VALUE;

    /** Not {@link LevelFlag}, whose -1 would be taken from START and END. */
    @Option(names = "--level", paramLabel = "fast|best", description = "How hard to try (default: fast).")
    Level level = Level.FAST;

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        try (Input in = Input.open(shell, input);
                Output out = Output.openBinary(shell, output, write.force, List.of(input));
                Workspace workspace = new Workspace();
                SavestreamReader reader = in.process(() -> new SavestreamReader(in, workspace))) {
            SavestreamOptions options = SavestreamOptions.DEFAULT
                    .withBare(!Output.asksForZstd(output))
                    .withLevel(level);
            int count = in.process(workspace, () -> SavestreamWriter.trim(reader, start, end, out, options, workspace));
            out.commit();
            if (out.isFile() && !write.quiet) {
                shell.say(output + ": savestream of " + count);
            }
        }
    }
}
