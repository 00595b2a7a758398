package io.pleat.store.internal.blobs;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/** A few large buffers that are used again. A long job needs thousands, and a new one each time would swell the heap. */
final class SpareBuffers {
    private static final int MOST_SPARE = 4;

    private final BlockingQueue<byte[]> spare = new ArrayBlockingQueue<>(MOST_SPARE);
    private final int size;

    SpareBuffers(int pages) {
        size = pages * PageLayout.STORED_PAGE_BYTES;
    }

    byte[] take() {
        byte[] buffer = spare.poll();
        return buffer != null ? buffer : new byte[size];
    }

    /** It is dropped if enough are spare. */
    void giveBack(byte[] buffer) {
        spare.offer(buffer);
    }
}
