package io.pleat.cli.logstream;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.shell.ByteSize;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.logstream.LogstreamFiles;
import io.pleat.logstream.LogstreamInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "cat",
        description = "Print a log. A torn one gives all it can, then an error.",
        footer = {"%nExample:", "  pleat logstream cat server.ez --follow"})
final class CatCommand implements Job {
    @Parameters(paramLabel = "FILE", description = "The log; - is standard input.")
    String file = Input.DASH;

    @Option(
            names = {"-f", "--follow"},
            description = "Keep printing as the log grows.")
    boolean follow;

    @Option(
            names = {"-F", "--follow-name"},
            description = "The same, and go on to the file that takes its name when the log is rotated.")
    boolean followName;

    @Option(
            names = "--from",
            paramLabel = "OFFSET",
            converter = ByteSize.class,
            description = "Start at the segment at this offset in FILE; inspect lists them.")
    long from;

    @Override
    public void run(Shell shell) throws IOException {
        boolean onDisk = Input.isFile(file);
        if (followName && !onDisk && !file.equals(Input.DASH) && from == 0 && Files.notExists(Input.path(file))) {
            shell.warn(file, "no such file yet; waiting for it");
            onDisk = true;
        }
        if (onDisk && (follow || followName || from > 0)) {
            Failure.about(file, () -> print(shell, openFile(Input.path(file))));
            return;
        }
        // A pipe is followed by reading it.
        try (Input in = Input.open(shell, file);
                Workspace workspace = new Workspace()) {
            if (from > 0) {
                throw new UsageException("--from needs a file, not a pipe");
            }
            in.process(
                    workspace,
                    () -> print(shell, new LogstreamInputStream(ZstdEnvelope.unwrap(in, workspace), workspace)));
        }
    }

    private InputStream openFile(Path log) throws IOException {
        if (followName) {
            return LogstreamFiles.followName(log, from);
        }
        return follow ? LogstreamFiles.follow(log, from) : LogstreamFiles.read(log, from);
    }

    private static long print(Shell shell, InputStream log) throws IOException {
        try (log) {
            return log.transferTo(Output.standard(shell));
        }
    }
}
