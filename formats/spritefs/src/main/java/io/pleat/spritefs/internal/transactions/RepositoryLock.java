package io.pleat.spritefs.internal.transactions;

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

    /** Runs a read, or an operation with its checks. Whatever those throw is their caller's affair alone. */
    public <T> T locked(Action<T> action) throws IOException {
        lock.lock();
        try {
            if (failed) {
                throw new IOException("the repository is closed, or has failed and must be opened again");
            }
            return action.run();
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

    /**
     * Runs the part of an operation that writes, once all its checks have passed. If that stops half way, memory and the
     * logs may disagree, so the repository has failed and must be opened again. Nothing else makes it fail.
     */
    public <T> T changing(Action<T> action) throws IOException {
        try {
            return action.run();
        } catch (IOException | RuntimeException | Error e) {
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
