package io.pleat.spritefs.internal.transactions;

import io.pleat.core.FormatException;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;

/** The one lock under which a repository is read and changed. It also knows whether the repository has failed. */
public final class RepositoryLock {
    private final ReentrantLock lock = new ReentrantLock();
    private volatile boolean failed;

    /** Work that has a result. */
    public interface Action<T> {
        T run() throws IOException;
    }

    /** Work that has none. */
    public interface Task {
        void run() throws IOException;
    }

    /** A refusal changes nothing. Any other failure may have come half way, so the repository must then be reopened. */
    public <T> T locked(Action<T> action) throws IOException {
        lock.lock();
        try {
            if (failed) {
                throw new IOException("the repository is closed, or has failed and must be opened again");
            }
            return action.run();
        } catch (IOException | RuntimeException | Error e) {
            failed |= !(e instanceof FormatException);
            throw e;
        } finally {
            lock.unlock();
        }
    }

    public void locked(Task task) throws IOException {
        locked(() -> {
            task.run();
            return true;
        });
    }

    /** For work that must not stop half way, even on a refusal. */
    public <T> T changing(Action<T> action) throws IOException {
        try {
            return action.run();
        } catch (FormatException e) {
            failed = true;
            throw e;
        }
    }

    public void changing(Task task) throws IOException {
        changing(() -> {
            task.run();
            return true;
        });
    }

    /** Whether it has failed or been closed. */
    public boolean hasFailed() {
        return failed;
    }

    /** Waits for the work in hand, closes the repository's parts, and lets no more work in. */
    public void close(Closeable parts) throws IOException {
        lock.lock();
        try (parts) {
            failed = true;
        } finally {
            lock.unlock();
        }
    }
}
