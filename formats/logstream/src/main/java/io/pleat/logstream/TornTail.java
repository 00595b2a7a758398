package io.pleat.logstream;

import io.pleat.core.FormatException;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.util.OptionalLong;

/** Mends the end of a log whose last write was cut off. */
final class TornTail {
    /** A magic and the start of a reset, as one big-endian word. */
    private static final long SEGMENT_HEADER = 0x8002_6561_7a79_8010L;

    private TornTail() {}

    /** Returns the offset of what was mended, if anything was. Throws, and changes nothing, for any other fault. */
    static OptionalLong mend(RandomAccessFile file) throws IOException {
        ElementWalker walker = new ElementWalker(new FileInputStream(file.getFD()), 0);
        long whole = 0;
        while (walker.next()) {
            whole = walker.element.window == 0 ? 0 : walker.end();
        }
        if (walker.sawOnlyZeros()) {
            throw Element.headless(false, 0);
        }
        if (whole == walker.size()) {
            return OptionalLong.empty();
        }
        if (walker.tornLiteralBytes() > 0) {
            requireNoSegmentAfter(file, whole);
            shorten(file, whole, walker.headerBytes(), walker.tornLiteralBytes());
        } else {
            file.setLength(whole);
        }
        // New bytes must not reach the disk before the mend does.
        file.getFD().sync();
        return OptionalLong.of(whole);
    }

    /** A damaged length looks like a torn literal, and mending that would turn the segments after it into text. */
    private static void requireNoSegmentAfter(RandomAccessFile file, long offset) throws IOException {
        file.seek(offset);
        InputStream tail = new BufferedInputStream(new FileInputStream(file.getFD()));
        long last = 0;
        for (int b; (b = tail.read()) >= 0; ) {
            last = (last << 8) | b;
            if (last == SEGMENT_HEADER) {
                throw new FormatException(
                        FormatException.Reason.CORRUPT,
                        "the log is damaged: a literal runs over a later segment",
                        offset);
            }
        }
    }

    /** The shorter length fits where the old one was, behind padding, so the literal's bytes never move. */
    private static void shorten(RandomAccessFile file, long offset, int headerBytes, int length) throws IOException {
        byte[] spelled = new byte[Wire.SLACK];
        int size = Wire.putLength(spelled, 0, 0, length);
        byte[] header = new byte[headerBytes];
        System.arraycopy(spelled, 0, header, headerBytes - size, size);
        file.seek(offset);
        file.write(header);
    }
}
