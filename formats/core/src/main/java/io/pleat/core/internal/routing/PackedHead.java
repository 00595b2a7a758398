package io.pleat.core.internal.routing;

import io.pleat.core.FormatException;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.compression.ZstdFrames;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Collects the first bytes of a packed input, as many as {@link Router#forPacked} needs. Skippable zstd frames of any
 * size may come first. They mean nothing to any reader, so only their length is remembered, and {@link #replay} puts
 * blank ones in their place, which keeps every offset and count.
 */
public final class PackedHead {
    private static final int LONGEST_BLANK = 1 << 30;

    private byte[] bytes = new byte[Router.packedHeadBytes(new byte[0])];
    private int size;

    /** The length of the frames that were dropped, with what has yet to come of the last. */
    private long dropped;

    private long toSkip;

    /** Reads a head, and no more. */
    public static PackedHead read(InputStream in) throws IOException {
        PackedHead head = new PackedHead();
        byte[] piece = new byte[64 << 10];
        for (int count;
                head.wanted() > 0 && (count = in.read(piece, 0, Math.min(piece.length, head.wanted()))) >= 0; ) {
            head.add(ByteBuffer.wrap(piece, 0, count));
        }
        return head;
    }

    /** How many more bytes it can take for certain; 0 once it has enough. */
    public int wanted() {
        return bytes.length - size;
    }

    /** Takes what it needs of the next bytes, and leaves the rest in {@code next}. */
    public void add(ByteBuffer next) {
        while (next.hasRemaining() && wanted() > 0) {
            int skipped = (int) Math.min(toSkip, next.remaining());
            toSkip -= skipped;
            int count = Math.min(wanted(), next.remaining() - skipped);
            next.position(next.position() + skipped).get(bytes, size, count);
            size += count;
            if (wanted() == 0 && Router.packedHeadBytes(bytes) > size) {
                bytes = Arrays.copyOf(bytes, Router.packedHeadBytes(bytes));
            } else if (wanted() == 0) {
                dropSkippableFrames();
            }
        }
    }

    /** The bytes to route by, once it has enough or the input has ended. */
    public byte[] bytes() throws FormatException {
        if (toSkip > 0) {
            throw ZstdFrames.cutShort(dropped - toSkip);
        }
        // An empty frame stands for the dropped ones: what follows them must be zstd too.
        byte[] blank = dropped == 0 ? new byte[0] : blankHeader(ZstdFrames.SKIPPABLE_HEADER_BYTES);
        return ByteBuffer.allocate(blank.length + size)
                .put(blank)
                .put(bytes, 0, size)
                .array();
    }

    /** As many bytes as were taken, and with the same meaning. */
    public InputStream replay() {
        InputStream kept = new ByteArrayInputStream(bytes, 0, size);
        return new BulkInputStream() {
            private long unframed = dropped;
            private ByteBuffer header = ByteBuffer.allocate(0);
            private int zeros;

            @Override
            protected int readSome(byte[] into, int offset, int length) throws IOException {
                if (!header.hasRemaining() && zeros == 0) {
                    if (unframed == 0) {
                        return kept.read(into, offset, length);
                    }
                    int frame = unframed > LONGEST_BLANK ? LONGEST_BLANK / 2 : (int) unframed;
                    unframed -= frame;
                    header = ByteBuffer.wrap(blankHeader(frame));
                    zeros = frame - header.remaining();
                }
                int count = Math.min(length, header.hasRemaining() ? header.remaining() : zeros);
                if (header.hasRemaining()) {
                    header.get(into, offset, count);
                } else {
                    Arrays.fill(into, offset, offset + count, (byte) 0);
                    zeros -= count;
                }
                return count;
            }
        };
    }

    private void dropSkippableFrames() {
        long end = 0;
        while (end + ZstdFrames.SKIPPABLE_HEADER_BYTES <= size
                && ZstdFrames.isSkippable(Bytes.getInt(bytes, (int) end))) {
            end += ZstdFrames.SKIPPABLE_HEADER_BYTES + Bytes.getUnsignedInt(bytes, (int) end + Integer.BYTES);
        }
        int held = (int) Math.min(end, size);
        dropped += end;
        toSkip = end - held;
        size -= held;
        System.arraycopy(bytes, held, bytes, 0, size);
    }

    private static byte[] blankHeader(int frameBytes) {
        byte[] header = new byte[ZstdFrames.SKIPPABLE_HEADER_BYTES];
        Bytes.putInt(header, 0, ZstdFrames.SKIPPABLE_MAGIC);
        Bytes.putInt(header, Integer.BYTES, frameBytes - header.length);
        return header;
    }
}
