package io.pleat.core.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;

/** An output stream that only has to say how it writes arrays. */
public abstract class BulkOutputStream extends OutputStream {
    /** Writes all of a range that is valid and not empty. */
    protected abstract void writeAll(byte[] bytes, int offset, int length) throws IOException;

    @Override
    public final void write(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        if (length > 0) {
            writeAll(bytes, offset, length);
        }
    }

    @Override
    public final void write(int b) throws IOException {
        writeAll(new byte[] {(byte) b}, 0, 1);
    }
}
