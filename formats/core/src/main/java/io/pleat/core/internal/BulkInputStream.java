package io.pleat.core.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;

/** An input stream that only has to say how it reads arrays. */
public abstract class BulkInputStream extends InputStream {
    /** Reads at least one byte, or returns -1. The range is valid and not empty. */
    protected abstract int readSome(byte[] bytes, int offset, int length) throws IOException;

    @Override
    public final int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        return length == 0 ? 0 : readSome(bytes, offset, length);
    }

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readSome(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    /** As the inherited method, in pieces large enough that a write per piece costs little. */
    @Override
    public long transferTo(OutputStream out) throws IOException {
        return Inputs.copy(this, out, Long.MAX_VALUE);
    }
}
