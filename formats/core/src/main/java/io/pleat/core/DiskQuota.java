package io.pleat.core;

/**
 * An allowance of disk space that the temporary files of any number of {@link Workspace}s draw on. One workspace may
 * hold three quarters of it at most, so a job that grows without end is refused while the others still find room.
 * Thread-safe.
 */
public final class DiskQuota {
    private final long capacity;
    private long used;

    public DiskQuota(long capacity) {
        this.capacity = capacity;
    }

    public long capacity() {
        return capacity;
    }

    public synchronized long used() {
        return used;
    }

    /** What one workspace holds. */
    final class Account {
        private long held;

        void take(long bytes) throws LimitException {
            synchronized (DiskQuota.this) {
                long room = Math.min(capacity - used, capacity - capacity / 4 - held);
                if (bytes > room) {
                    throw LimitException.ofTempSpace(held + bytes, held + room);
                }
                held += bytes;
                used += bytes;
            }
        }

        void give(long bytes) {
            synchronized (DiskQuota.this) {
                held -= bytes;
                used -= bytes;
            }
        }
    }
}
