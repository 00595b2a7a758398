package io.pleat.core.internal;

import io.pleat.core.FormatException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Small things that are done to input streams. */
public final class Inputs {
    private Inputs() {}

    /** Returns the same bytes as {@code in}, or fails if there are none. */
    public static InputStream notEmpty(InputStream in) throws IOException {
        byte[] first = in.readNBytes(1);
        if (first.length == 0) {
            throw empty();
        }
        return prepend(first, in);
    }

    /** The error for an input that needs some bytes and has none. */
    public static FormatException empty() {
        return new FormatException(FormatException.Reason.EMPTY_INPUT, "the input is empty", 0);
    }

    /** Copies up to {@code most} bytes, in large pieces. Returns how many there were. */
    public static long copy(InputStream in, OutputStream out, long most) throws IOException {
        byte[] piece = new byte[(int) Math.min(most, 128 << 10)];
        long total = 0;
        for (int count;
                total < most && (count = in.read(piece, 0, (int) Math.min(piece.length, most - total))) >= 0;
                total += count) {
            out.write(piece, 0, count);
        }
        return total;
    }

    /** Puts back bytes that were read from {@code rest}. Closing the result leaves {@code rest} open. */
    public static InputStream prepend(byte[] head, InputStream rest) {
        return join(new ByteArrayInputStream(head), rest);
    }

    /** One stream after the other. Closing the result leaves both open. */
    public static InputStream join(InputStream first, InputStream rest) {
        return new BulkInputStream() {
            private boolean inRest;

            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                int count = inRest ? -1 : first.read(bytes, offset, length);
                inRest = count < 0;
                return inRest ? rest.read(bytes, offset, length) : count;
            }
        };
    }
}
