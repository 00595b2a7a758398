package io.pleat.core;

/** An allowance of memory that any number of {@link Workspace}s draw on. Thread-safe. */
public final class MemoryPool {
    private final long capacity;
    private long used;

    public MemoryPool(long capacity) {
        this.capacity = capacity;
    }

    /** A pool of two thirds of the heap. The rest is left for garbage and for what is too small to count. */
    public static MemoryPool ofHeap() {
        return new MemoryPool(Runtime.getRuntime().maxMemory() / 3 * 2);
    }

    public long capacity() {
        return capacity;
    }

    public synchronized long used() {
        return used;
    }

    /** Takes {@code bytes} if they are there. Returns how many were there. */
    synchronized long take(long bytes) {
        long free = capacity - used;
        if (bytes <= free) {
            used += bytes;
        }
        return free;
    }

    synchronized boolean takeSpare(long bytes) {
        boolean spare = bytes <= capacity / 2 - used;
        used += spare ? bytes : 0;
        return spare;
    }

    synchronized void give(long bytes) {
        used -= bytes;
    }
}
