package io.pleat.dedup;

import io.pleat.dedup.internal.chunks.Batch;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Writes blocks as entries. For format 2, {@code index} and {@code data} are the same stream. */
final class EntryWriter implements BlockSink {
    private static final int BUFFER_BYTES = 128 << 10;

    private final OutputStream index;
    private final OutputStream data;
    private final int maxBlockBytes;
    private final byte[] number = new byte[10];

    /** Writes format 1 if {@code separateData} is given. */
    EntryWriter(OutputStream out, @Nullable OutputStream separateData, DedupOptions options) throws IOException {
        index = new BufferedOutputStream(out, BUFFER_BYTES);
        data = separateData == null ? index : new BufferedOutputStream(separateData, BUFFER_BYTES);
        maxBlockBytes = options.maxBlockBytes();
        put(separateData == null ? 2 : 1);
        put(maxBlockBytes);
        if (separateData == null) {
            put(options.reachEntries());
        }
    }

    @Override
    public void accept(Batch batch, int block, long distance) throws IOException {
        put(distance);
        if (distance == 0) {
            int length = batch.length(block);
            put(maxBlockBytes - length);
            data.write(batch.data, batch.start(block), length);
        }
    }

    /** The last block is always empty, so that the one before it can be a repeat. */
    @Override
    public void finish() throws IOException {
        put(Header.END);
        put(maxBlockBytes);
        put(0);
        data.flush();
        index.flush();
    }

    @Override
    public void close() throws IOException {
        try (index) {
            data.close();
        }
    }

    private void put(long value) throws IOException {
        int size = 0;
        long rest = value;
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            number[size++] = (byte) (rest | 0x80);
        }
        number[size++] = (byte) rest;
        index.write(number, 0, size);
    }
}
