package io.pleat.cli.logstream;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.shell.ByteSize;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.logstream.LogstreamFiles;
import io.pleat.logstream.LogstreamInputStream;
import java.io.IOException;
import java.io.InputStream;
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
            names = "--from",
            paramLabel = "OFFSET",
            converter = ByteSize.class,
            description = "Start at the segment at this offset in FILE; inspect lists them.")
    long from;

    @Override
    public void run(Shell shell) throws IOException {
        try (Input in = Input.open(shell, file);
                Workspace workspace = new Workspace()) {
            if (from > 0 && !Input.isFile(file)) {
                throw new UsageException("--from needs a file, not a pipe");
            }
            in.process(() -> {
                try (InputStream log = open(in, workspace)) {
                    return log.transferTo(Output.standard(shell));
                }
            });
        }
    }

    /** A pipe is followed by reading it. */
    private InputStream open(Input in, Workspace workspace) throws IOException {
        if (follow && Input.isFile(file)) {
            return LogstreamFiles.follow(Path.of(file), from);
        }
        return from > 0
                ? LogstreamFiles.read(Path.of(file), from)
                : new LogstreamInputStream(ZstdEnvelope.unwrap(in, workspace), workspace);
    }
}
