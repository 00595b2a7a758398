package io.pleat.cli.parcode;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.Ticker;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Workspace;
import io.pleat.parcode.ParcodeFile;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What decode and tree share. */
abstract class ReadingCommand implements Job {
    @Parameters(paramLabel = "IN", description = "The file; - is standard input.")
    String input = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "The output (default: standard output).")
    String output = Input.DASH;

    @Option(
            names = {"-f", "--force"},
            description = "Overwrite a file that exists.")
    boolean force;

    @Option(names = "--stats", description = "Say how many bytes of the file were read.")
    boolean stats;

    interface Reader {
        void read(ParcodeFile file, Output out) throws IOException;
    }

    void read(Shell shell, Reader reader) throws IOException {
        try (Workspace workspace = new Workspace();
                Input in = Input.open(shell, input);
                Output out = Output.open(shell, output, force, List.of(input))) {
            ParcodeFile file = in.process(workspace, () -> {
                try (FileChannel channel = in.seekable(workspace);
                        Ticker unused = Ticker.whileWriting(shell, out)) {
                    ParcodeFile opened = ParcodeFile.open(channel, workspace);
                    reader.read(opened, out);
                    return opened;
                }
            });
            out.commit();
            if (stats) {
                shell.say("read " + file.bytesRead() + " of " + file.size() + " bytes");
            }
        }
    }
}
