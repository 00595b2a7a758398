package io.pleat.core.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32C;

/** Counts and checksums the bytes read through it. Closing it leaves the source open. */
public final class MeteredInput extends BulkInputStream {
    private final InputStream source;
    private final CRC32C crc = new CRC32C();
    private long count;

    public MeteredInput(InputStream source) {
        this.source = source;
    }

    public long count() {
        return count;
    }

    public int crc32c() {
        return (int) crc.getValue();
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        int read = source.read(bytes, offset, length);
        if (read > 0) {
            count += read;
            crc.update(bytes, offset, read);
        }
        return read;
    }
}
