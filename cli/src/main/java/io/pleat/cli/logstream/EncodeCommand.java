package io.pleat.cli.logstream;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.LevelFlag;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.PipeReader;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.ByteSize;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Workspace;
import io.pleat.logstream.LogstreamOptions;
import io.pleat.logstream.LogstreamOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.LongConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "encode",
        description = "Compress a log. From a pipe, or with --append, each write is in OUT at once.",
        footer = {"%nExample:", "  ./server 2>&1 | pleat logstream encode -o server.ez --append"})
final class EncodeCommand implements Job {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = "The input (default: standard input).")
    String file = Input.DASH;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            required = true,
            description = "The log; - is standard output.")
    String output = "";

    @Mixin
    LevelFlag level = new LevelFlag();

    @Option(names = "--append", description = "Go on at the end of OUT, mending it if a crash tore it.")
    boolean append;

    @Option(
            names = "--window",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "How far back a repeat may lie: a power of two from 32 to 16M (default: 1M).")
    long window = LogstreamOptions.DEFAULT.windowBytes();

    @Option(
            names = "--segment",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "Start a segment at every multiple of this offset in OUT, for cat --from.")
    long segment;

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        LogstreamOptions options = UsageException.unlessInvalid(
                () -> new LogstreamOptions(level.value, ByteSize.toInt(window, "--window"), segment));
        boolean plainFile =
                !output.equals(Input.DASH) && !Output.asksForZstd(output) && !Output.isSpecial(Input.path(output));
        if (append && !plainFile) {
            throw new UsageException("--append needs a file that is not inside zstd");
        }
        try (Input in = Input.open(shell, file)) {
            PipeReader reader = new PipeReader(shell, file);
            if (append || (plainFile && !Input.isFile(file))) {
                encodeLive(shell, in, reader, options);
            } else {
                encodeWhole(shell, in, reader, options);
            }
        }
    }

    private void encodeLive(Shell shell, Input in, PipeReader reader, LogstreamOptions options) throws IOException {
        Output.checkWritable(output, write.force || append, List.of(file));
        LongConsumer onMend = offset -> {
            if (!write.quiet) {
                shell.say(output + ": mended a torn tail at byte " + offset);
            }
        };
        try (LiveLog log = new LiveLog(Input.path(output), append, options, Input.filesBehind(List.of(file)), onMend)) {
            if (!Input.isFile(file)) {
                shell.onSignal("HUP", number -> reopen(shell, log));
            }
            reader.copy(in, log);
        } catch (IOException e) {
            throw Failure.of(output, e);
        }
    }

    private void encodeWhole(Shell shell, Input in, PipeReader reader, LogstreamOptions options) throws IOException {
        try (Output out = Output.openBinary(shell, output, write.force, List.of(file));
                Workspace workspace = new Workspace()) {
            OutputStream sink = out.wrappedAsNamed(level.value, workspace);
            long plainBytes;
            try (OutputStream log = new LogstreamOutputStream(sink, options, workspace)) {
                plainBytes = reader.copy(in, log);
            }
            write.commit(shell, out, "logstream", plainBytes);
        }
    }

    private void reopen(Shell shell, LiveLog log) {
        try {
            log.reopen();
        } catch (IOException e) {
            shell.warn(output, "cannot be opened again, so the old file stays in use: " + Failure.cause(e));
        }
    }
}
