package io.pleat.core.internal;

import java.io.IOException;
import java.io.OutputStream;

/** Passes on one range of what is written to it, and drops the rest. Closing it leaves the sink open. */
public final class SliceOutput extends BulkOutputStream {
    private final OutputStream sink;
    private long toSkip;
    private long toPass;

    public SliceOutput(OutputStream sink, long offset, long length) {
        this.sink = sink;
        this.toSkip = offset;
        this.toPass = length;
    }

    @Override
    protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
        int skipped = (int) Math.min(toSkip, length);
        int passed = (int) Math.min(toPass, length - skipped);
        toSkip -= skipped;
        toPass -= passed;
        sink.write(bytes, offset + skipped, passed);
    }
}
