package io.pleat.cli;

import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** A line on the terminal that shows how far a long job has come. */
final class Progress {
    private static final long FIRST_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long EVERY_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final String CLEAR_LINE = "\r\u001b[K";

    private final Shell shell;
    private final long total;
    private long done;
    private long due = System.nanoTime() + FIRST_NANOS;
    private boolean shown;

    /** {@code total} is 0 where it is not known. */
    Progress(Shell shell, long total) {
        this.shell = shell;
        this.total = total;
    }

    synchronized void advance(long bytes) {
        done += bytes;
        if (shell.showsProgress() && System.nanoTime() - due > 0) {
            due = System.nanoTime() + EVERY_NANOS;
            String share = done <= total && total > 0 ? " (" + 100 * done / total + "%)" : "";
            shell.err().print(CLEAR_LINE + String.format(Locale.ROOT, "%,d MB read", done / 1_000_000) + share);
            shell.err().flush();
            shown = true;
        }
    }

    synchronized void clear() {
        if (shown) {
            shell.err().print(CLEAR_LINE);
            shell.err().flush();
            shown = false;
        }
    }
}
