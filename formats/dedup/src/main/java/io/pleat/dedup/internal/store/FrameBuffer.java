package io.pleat.dedup.internal.store;

import io.pleat.dedup.internal.packs.Frame;
import io.pleat.dedup.internal.packs.PackTableBuilder;
import java.io.IOException;
import java.io.OutputStream;

/** A frame on its way into a pack: filled by the job, compressed by a worker, written by the sender, and used again. */
final class FrameBuffer {
    static final int MEMORY_BYTES = Frame.MAX_PLAIN_BYTES + Frame.MAX_PACKED_BYTES;

    private final byte[] plain = new byte[Frame.MAX_PLAIN_BYTES];
    private final byte[] packed = new byte[Frame.MAX_PACKED_BYTES];
    private int plainBytes;
    private int packedBytes;
    private int chunks;

    boolean hasRoom(int bytes) {
        return bytes <= plain.length - plainBytes;
    }

    void add(byte[] data, int offset, int length) {
        System.arraycopy(data, offset, plain, plainBytes, length);
        plainBytes += length;
        chunks++;
    }

    FrameBuffer compress(Compressors compressors) {
        packedBytes = compressors.compress(plain, plainBytes, packed);
        return this;
    }

    /** Leaves the buffer empty. */
    void writeTo(OutputStream pack, PackTableBuilder table) throws IOException {
        pack.write(packed, 0, packedBytes);
        table.addFrame(packedBytes, chunks);
        plainBytes = 0;
        chunks = 0;
    }
}
