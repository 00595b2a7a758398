package io.pleat.logstream;

import io.pleat.core.Level;

/**
 * How a log is written.
 *
 * @param level how hard to look for repeats
 * @param windowBytes how far back a repeat may lie: a power of two from 32 bytes to 16 MiB, the most that the Go
 *     reader takes by default. A writer holds about twice this, and so does a reader.
 * @param segmentBytes start a new segment at every multiple of this offset in the output, padding up to it, so that
 *     reading can begin there; 0 for a single segment
 */
public record LogstreamOptions(Level level, int windowBytes, long segmentBytes) {
    /** Level fast, a window of 1 MiB and one segment. */
    public static final LogstreamOptions DEFAULT = new LogstreamOptions(Level.FAST, 1 << 20, 0);

    private static final int MIN_WINDOW = 32;
    private static final int MAX_WINDOW = 16 << 20;
    private static final int MIN_SEGMENT = 64;

    public LogstreamOptions {
        if (windowBytes < MIN_WINDOW || windowBytes > MAX_WINDOW || Integer.bitCount(windowBytes) != 1) {
            throw new IllegalArgumentException(
                    "the window must be a power of two from 32 bytes to 16 MiB, not " + windowBytes);
        }
        if (segmentBytes != 0 && segmentBytes < MIN_SEGMENT) {
            throw new IllegalArgumentException("a segment must be at least 64 bytes, not " + segmentBytes);
        }
    }

    public LogstreamOptions withLevel(Level level) {
        return new LogstreamOptions(level, windowBytes, segmentBytes);
    }

    public LogstreamOptions withWindowBytes(int windowBytes) {
        return new LogstreamOptions(level, windowBytes, segmentBytes);
    }

    public LogstreamOptions withSegmentBytes(long segmentBytes) {
        return new LogstreamOptions(level, windowBytes, segmentBytes);
    }
}
