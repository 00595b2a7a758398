package io.pleat.cli.io;

import io.pleat.cli.shell.Progress;
import io.pleat.cli.shell.Shell;
import io.pleat.core.internal.Workers;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Shows on the terminal how long a job has run, for one that does not read its input front to back. */
public final class Ticker implements AutoCloseable {
    private final Shell shell;
    private final long start = System.nanoTime();
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Workers.daemons("pleat-ticker"));

    @SuppressWarnings("FutureReturnValueIgnored") // The ticks end with their executor.
    public Ticker(Shell shell, boolean wanted) {
        this.shell = shell;
        if (wanted && shell.showsProgress()) {
            timer.scheduleAtFixedRate(
                    this::tick, Progress.FIRST.toMillis(), Progress.EVERY.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    /** Ticks only for a file. Whatever reads a pipe may be using the terminal. */
    public static Ticker whileWriting(Shell shell, Output out) {
        return new Ticker(shell, out.isFile());
    }

    @Override
    public synchronized void close() {
        timer.shutdownNow();
        shell.clearStatus();
    }

    private synchronized void tick() {
        if (!timer.isShutdown()) {
            shell.showStatus("working, " + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + " s");
        }
    }
}
