package io.pleat.core.store;

import java.io.IOException;
import java.io.InputStream;

/**
 * Stored bytes that never change. Every read is checked against a checksum, and fails with {@code DATA_LOSS} if they are
 * damaged, missing, or fewer than asked for. Thread-safe.
 */
public interface Blob {
    long size();

    /** Reads exactly {@code length} bytes. Small reads go through a cache, in pages of 32 KiB. */
    void read(long position, byte[] into, int offset, int length) throws IOException;

    /** Reads a range front to back, fetching ahead. It holds up to 3 MiB. */
    InputStream open(long position, long length);

    default InputStream open() {
        return open(0, size());
    }
}
