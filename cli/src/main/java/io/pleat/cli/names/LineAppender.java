package io.pleat.cli.names;

import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.store.StoreClient;
import io.pleat.core.Workspace;
import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.internal.Time;
import io.pleat.core.store.StoreException;
import io.pleat.store.AppendOptions;
import io.pleat.store.Entry;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Appends whatever is written to it as whole lines, so that the lines of several appenders never mix. Each write returns
 * once its lines are durable. While the store is away it waits, and the pipe holds its writer back.
 */
final class LineAppender extends BulkOutputStream {
    /** The start of a line is held back until its end comes, unless it grows past this. */
    private static final int LONGEST_LINE = 1 << 20;

    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(500);

    private final Shell shell;
    private final StoreClient store;
    private final String name;
    private final AppendOptions options;
    private final ByteArrayOutputStream held = new ByteArrayOutputStream();
    private final String keyPrefix = Long.toHexString(new SecureRandom().nextLong()) + "-";
    private long batches;
    private @Nullable Entry latest;

    LineAppender(Shell shell, StoreClient store, String name, AppendOptions options) {
        this.shell = shell;
        this.store = store;
        this.name = name;
        this.options = options;
    }

    @Override
    protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
        int whole = length;
        while (whole > 0 && bytes[offset + whole - 1] != '\n') {
            whole--;
        }
        held.write(bytes, offset, whole);
        if (whole > 0 || held.size() > LONGEST_LINE) {
            send();
        }
        held.write(bytes, offset + whole, length - whole);
    }

    /** Appends a last line that has no end as it is. Returns the name afterwards. */
    Entry finish() throws IOException {
        return held.size() > 0 || latest == null ? send() : latest;
    }

    /** The key makes it safe to send a batch again when its answer was lost. */
    private Entry send() throws IOException {
        AppendOptions keyed = options.withKey(store.canLoseAnswers() ? keyPrefix + batches++ : "");
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (boolean warned = false; ; warned = true) {
            try (Workspace workspace = new Workspace()) {
                latest = store.append(name, new ByteArrayInputStream(held.toByteArray()), keyed, workspace)
                        .entry();
                held.reset();
                return latest;
            } catch (IOException e) {
                if (keyed.key().isEmpty() || !mayPass(e) || System.nanoTime() - deadline > 0) {
                    throw e;
                }
                if (!warned) {
                    shell.warn(name, Failure.cause(e) + "; trying again for a minute");
                }
            }
            Time.pause(RETRY_PAUSE);
        }
    }

    private static boolean mayPass(IOException error) {
        return (error instanceof StoreException ? error : error.getCause()) instanceof StoreException fault
                && fault.kind() == StoreException.Kind.UNAVAILABLE;
    }
}
