package io.pleat.logstream.internal.stored;

import io.pleat.core.internal.Bytes;

/** Finds and counts line feeds, eight bytes at a time. Each range is from an index up to, but without, another. */
public final class Lines {
    private static final long LINE_FEEDS = 0x0a0a_0a0a_0a0a_0a0aL;
    private static final long LOW_BITS = 0x7f7f_7f7f_7f7f_7f7fL;

    private Lines() {}

    public static int count(byte[] bytes, int from, int to) {
        int count = 0;
        int at = from;
        for (; at <= to - Long.BYTES; at += Long.BYTES) {
            count += Long.bitCount(lineFeedsAt(bytes, at));
        }
        for (; at < to; at++) {
            count += bytes[at] == '\n' ? 1 : 0;
        }
        return count;
    }

    /** The index of the first line feed, or {@code to}. */
    public static int end(byte[] bytes, int from, int to) {
        int at = from;
        while (at <= to - Long.BYTES && lineFeedsAt(bytes, at) == 0) {
            at += Long.BYTES;
        }
        while (at < to && bytes[at] != '\n') {
            at++;
        }
        return at;
    }

    /** The index after the last line feed, or {@code from}. */
    public static int start(byte[] bytes, int from, int to) {
        int at = to;
        while (at >= from + Long.BYTES && lineFeedsAt(bytes, at - Long.BYTES) == 0) {
            at -= Long.BYTES;
        }
        while (at > from && bytes[at - 1] != '\n') {
            at--;
        }
        return at;
    }

    /** A word with the top bit set in just those bytes that are line feeds. */
    private static long lineFeedsAt(byte[] bytes, int at) {
        long word = Bytes.getLong(bytes, at) ^ LINE_FEEDS;
        return ~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
    }
}
