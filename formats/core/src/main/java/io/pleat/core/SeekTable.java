package io.pleat.core;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The sizes of an envelope's frames, in zstd's seekable format. It is a skippable frame at the end of the file:
 *
 * <pre>
 * 5e 2a 4d 18 | u32 length | (u32 packed size, u32 plain size) for each frame | u32 frames | 00 | b1 ea 92 8f
 * </pre>
 */
final class SeekTable {
    private static final int FRAME_MAGIC = 0x184d2a5e;
    private static final int FOOTER_MAGIC = 0x8f92eab1;
    private static final int HEADER_BYTES = 8;
    private static final int ENTRY_BYTES = 8;
    private static final int FOOTER_BYTES = 9;

    private int[] sizes = new int[16];
    private int frames;

    void add(int packedSize, int plainSize) {
        if (2 * frames == sizes.length) {
            sizes = Arrays.copyOf(sizes, 2 * sizes.length);
        }
        sizes[2 * frames] = packedSize;
        sizes[2 * frames + 1] = plainSize;
        frames++;
    }

    int frames() {
        return frames;
    }

    byte[] toBytes() {
        int length = frames * ENTRY_BYTES + FOOTER_BYTES;
        ByteBuffer table = ByteBuffer.allocate(HEADER_BYTES + length).order(ByteOrder.LITTLE_ENDIAN);
        table.putInt(FRAME_MAGIC).putInt(length);
        for (int i = 0; i < 2 * frames; i++) {
            table.putInt(sizes[i]);
        }
        return table.putInt(frames).put((byte) 0).putInt(FOOTER_MAGIC).array();
    }
}
