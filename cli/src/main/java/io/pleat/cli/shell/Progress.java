package io.pleat.cli.shell;

import java.time.Duration;
import java.util.Locale;

/** Shows on the terminal how much of its input a long job has read. */
public final class Progress {
    public static final Duration FIRST = Duration.ofSeconds(1);
    public static final Duration EVERY = Duration.ofMillis(250);

    private final Shell shell;
    private final long total;
    private long done;
    private long due = System.nanoTime() + FIRST.toNanos();

    /** {@code total} is 0 where it is not known. */
    public Progress(Shell shell, long total) {
        this.shell = shell;
        this.total = total;
    }

    public void advance(long bytes) {
        done += bytes;
        if (shell.showsProgress() && System.nanoTime() - due > 0) {
            due = System.nanoTime() + EVERY.toNanos();
            String share = done <= total && total > 0 ? " (" + 100 * done / total + "%)" : "";
            shell.showStatus(String.format(Locale.ROOT, "%,d MB read", done / 1_000_000) + share);
        }
    }
}
