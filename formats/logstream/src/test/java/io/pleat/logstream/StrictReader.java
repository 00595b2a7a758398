package io.pleat.logstream;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A second, naive reader, written from the specification. It shares nothing with the real one, and it refuses what
 * the Go reader refuses by default: a version tag, and windows or elements over 16 MiB.
 */
final class StrictReader {
    private static final int GO_LIMIT = 16 << 20;

    private StrictReader() {}

    static byte[] decode(byte[] packed) {
        ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        byte[] ring = null;
        int written = 0;
        while (in.hasRemaining()) {
            int first = in.get() & 0xff;
            if (first == 0x80) {
                int meta = in.get();
                if (meta == 0x10) {
                    ring = new byte[atMost(1 << in.get(), GO_LIMIT)];
                    written = 0;
                } else if (meta != 0x1f && (meta != 0x02 || in.getInt() != 0x797a6165)) {
                    throw new AssertionError("meta " + meta);
                }
                continue;
            }
            int length = atMost(number(in, first & 0x7f, 124), GO_LIMIT);
            int distance = -1;
            if (first > 0x80) {
                int code = in.get() & 0xff;
                distance = code == 255 ? number(in, in.get() & 0xff, 252) : number(in, code, 252) + length;
                atMost(distance, ring.length);
            }
            for (int i = 0; i < length; i++, written++) {
                byte b = distance < 0
                        ? in.get()
                        : distance == 0 ? 0 : ring[Math.floorMod(written - distance, ring.length)];
                ring[written % ring.length] = b;
                out.write(b);
            }
        }
        return out.toByteArray();
    }

    private static int number(ByteBuffer in, int code, int wide) {
        return switch (atMost(code - wide, 2)) {
            case 0 -> wide + (in.get() & 0xff);
            case 1 -> wide + 256 + (in.getShort() & 0xffff);
            case 2 -> wide + 256 + 65536 + in.getInt();
            default -> code;
        };
    }

    private static int atMost(int value, int limit) {
        if (value > limit) {
            throw new AssertionError(value + " is over " + limit);
        }
        return value;
    }
}
