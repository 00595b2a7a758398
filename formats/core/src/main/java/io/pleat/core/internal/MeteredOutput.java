package io.pleat.core.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.CRC32C;

/** Counts and checksums the bytes written through it. Closing it leaves the sink open. */
public final class MeteredOutput extends BulkOutputStream {
    private final OutputStream sink;
    private final CRC32C crc = new CRC32C();
    private long count;

    public MeteredOutput(OutputStream sink) {
        this.sink = sink;
    }

    public long count() {
        return count;
    }

    public int crc32c() {
        return (int) crc.getValue();
    }

    @Override
    protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
        sink.write(bytes, offset, length);
        count += length;
        crc.update(bytes, offset, length);
    }

    @Override
    public void flush() throws IOException {
        sink.flush();
    }
}
