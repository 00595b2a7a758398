package io.pleat.cli.io;

import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.core.internal.Time;
import io.pleat.core.internal.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Copies a pipe into a log, and outlasts the first signal. Ctrl-C and systemd signal the whole pipeline, and a server
 * logs while it stops, so the input is read on to its end. A second signal, or a time limit, ends it sooner.
 */
public final class PipeReader {
    private static final Duration GRACE = Duration.ofSeconds(10);

    /** The {@code timeout} command signals its child and then the group, which is one request to stop and not two. */
    private static final Duration SAME_REQUEST = Duration.ofMillis(50);

    /** How long closing the log may take, as when its reader has stalled, before the process exits without that. */
    private static final Duration TO_CLOSE = Duration.ofSeconds(3);

    private static final int READ_BYTES = 64 << 10;

    private final Shell shell;
    private final String name;
    private final CompletableFuture<Boolean> reachedEnd = new CompletableFuture<>();
    private final AtomicReference<@Nullable Long> firstSignal = new AtomicReference<>();

    // Guarded by this.
    private long copied;
    private boolean stopped;

    /** If the input with this name is a pipe, takes the signals over at once, before the log is opened. */
    public PipeReader(Shell shell, String name) throws Failure {
        this.shell = shell;
        this.name = name;
        boolean typed = name.equals(Input.DASH) && shell.inIsTerminal();
        if (!typed && Input.filesBehind(List.of(name)).isEmpty()) {
            shell.onSignal("INT", this::onSignal);
            shell.onSignal("TERM", this::onSignal);
        }
    }

    /** Returns how many bytes there were. A read cannot be interrupted, so it is another thread that waits in it. */
    public long copy(InputStream in, OutputStream log) throws IOException {
        Workers.daemons("pleat-pipe").newThread(() -> pump(in, log)).start();
        if (!Workers.await(reachedEnd)) {
            shell.warn(Input.display(name), "stopped before its end");
        }
        synchronized (this) {
            stopped = true;
            return copied;
        }
    }

    /** Passes on whatever has arrived, a part of a line too: holding it back could lose it. */
    private void pump(InputStream in, OutputStream log) {
        try {
            byte[] piece = new byte[READ_BYTES];
            for (int count; (count = in.read(piece)) >= 0; ) {
                synchronized (this) {
                    if (stopped) {
                        return;
                    }
                    log.write(piece, 0, count);
                    copied += count;
                }
            }
            reachedEnd.complete(true);
        } catch (IOException | RuntimeException | Error e) {
            reachedEnd.completeExceptionally(e);
        }
    }

    private void onSignal(int number) {
        long now = System.nanoTime();
        Long first = firstSignal.compareAndExchange(null, now);
        if (first != null && now - first < SAME_REQUEST.toNanos()) {
            return;
        }
        shell.endedBy(number);
        try {
            if (first == null) {
                Time.pause(GRACE);
            }
            reachedEnd.complete(false);
            Time.pause(TO_CLOSE);
        } catch (InterruptedIOException e) {
            // Then it is time to exit all the more.
        }
        System.exit(Shell.SIGNALLED + number);
    }
}
