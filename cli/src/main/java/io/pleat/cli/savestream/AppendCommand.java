package io.pleat.cli.savestream;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Workspace;
import io.pleat.savestream.SavestreamOptions;
import io.pleat.savestream.SavestreamWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "append",
        description = "Add states to a savestream in place. After a crash it has all of them or none.",
        footer = {"%nExample:", "  pleat savestream append session.savestream.zst latest.bin"})
final class AppendCommand extends AddingCommand {
    @Parameters(index = "0", paramLabel = "STREAM", description = "The savestream. It is made if it does not exist.")
    String stream = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "IN", description = "The states.")
    List<String> inputs = new ArrayList<>();

    @Option(
            names = {"-q", "--quiet"},
            description = "Say nothing but warnings and errors.")
    boolean quiet;

    @Override
    public void run(Shell shell) throws IOException {
        if (stream.equals(Input.DASH)) {
            throw new UsageException("STREAM must be a file");
        }
        Input.requireAll(inputs);
        Path path = Input.path(stream);
        if (Files.notExists(path)) {
            WriteFlags write = new WriteFlags();
            write.quiet = quiet;
            create(shell, inputs, stream, write);
            return;
        }
        try (Workspace workspace = new Workspace();
                SavestreamWriter writer = SavestreamWriter.append(
                        path, SavestreamOptions.DEFAULT.withPlain(plain).withLevel(level.value), workspace)) {
            workspace.warnings().forEach(warning -> shell.warn(stream, warning));
            addAll(shell, writer, inputs, quiet, workspace);
            writer.finish();
            if (!quiet) {
                shell.say(stream + ": now a savestream of " + writer.length());
            }
        } catch (IOException e) {
            throw Failure.of(stream, e);
        }
    }
}
