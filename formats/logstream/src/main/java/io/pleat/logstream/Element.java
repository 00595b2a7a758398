package io.pleat.logstream;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.internal.Bytes;

/** Parses and checks element headers, one after another, and holds the last. {@link Wire} shows the layout. */
final class Element {
    /** Sixty-four times what the Go reader takes. Without a limit, seven bytes could ask for 4 GiB. */
    static final long MAX_LENGTH = 1L << 30;

    private static final int MAX_WINDOW_LOG = 32;
    private static final int SIZE_FOLLOWS = 6;
    private static final int SIZE_NONE = 7;
    private static final long INCOMPLETE = -1;

    enum Kind {
        PADDING,
        LITERAL,
        COPY,
        MAGIC,
        VERSION,
        RESET,
        BREAK
    }

    Kind kind = Kind.PADDING;

    /** The plain bytes that the element gives. A literal's follow its header. */
    long length;

    /** How far back a copy starts; 0 for a run of zeros. */
    long distance;

    /** The window of the current segment; 0 before the first. */
    long window;

    private byte[] bytes = new byte[0];
    private int position;
    private int limit;
    private long offset;

    /**
     * Parses the header at {@code from}, which is at {@code offset} in the stream.
     *
     * @return the header's size, or 0 if it does not end before {@code limit}
     */
    int parse(byte[] bytes, int from, int limit, long offset) throws FormatException {
        this.bytes = bytes;
        this.position = from;
        this.limit = limit;
        this.offset = offset;
        length = 0;
        return from < limit && parse(next()) ? position - from : 0;
    }

    /** The error for a stream that ends inside the element at {@code offset}. */
    static FormatException torn(long offset) {
        return new FormatException(Reason.TRUNCATED, "the log is cut short: its last element is incomplete", offset);
    }

    /** The error for a stream that has bytes, but ends before any segment has begun. */
    static FormatException headless(boolean sawMeta, long offset) {
        return sawMeta
                ? new FormatException(Reason.TRUNCATED, "the log is cut short inside its header", offset)
                : new FormatException(Reason.UNKNOWN_FORMAT, "not a logstream: it holds only zeros", 0);
    }

    private boolean parse(int first) throws FormatException {
        if (first == 0) {
            while (position < limit && bytes[position] == 0) {
                position++;
            }
            kind = Kind.PADDING;
            return true;
        }
        if (first == Wire.META) {
            return position < limit && parseMeta(next());
        }
        if (window == 0) {
            throw new FormatException(Reason.UNKNOWN_FORMAT, "not a logstream: data comes before any header", offset);
        }
        long declared = number(first & ~Wire.COPY, Wire.LENGTH_1, "length");
        if (declared > MAX_LENGTH) {
            throw new LimitException("bytes in one element", declared, MAX_LENGTH, offset);
        }
        kind = first < Wire.COPY ? Kind.LITERAL : Kind.COPY;
        if (declared == INCOMPLETE || (kind == Kind.COPY && !parseDistance(declared))) {
            return false;
        }
        length = declared;
        return true;
    }

    private boolean parseDistance(long copyLength) throws FormatException {
        boolean isLong = position < limit && (bytes[position] & 0xff) == Wire.OFFSET_LONG;
        position += isLong ? 1 : 0;
        long declared = offsetNumber();
        if (declared == INCOMPLETE) {
            return false;
        }
        distance = isLong ? declared : declared + copyLength;
        if (distance > window) {
            throw damaged("a copy reaches " + distance + " bytes back, past the window of " + window);
        }
        return true;
    }

    private boolean parseMeta(int meta) throws FormatException {
        int tag = meta >> 3;
        if (tag > Wire.TAG_BREAK) {
            throw window == 0
                    ? new FormatException(Reason.UNKNOWN_FORMAT, "not a logstream: it has no header", offset)
                    : new FormatException(Reason.UNSUPPORTED, "unknown meta tag " + tag, offset);
        }
        int sizeCode = meta & 7;
        long size = sizeCode == SIZE_NONE ? 0 : sizeCode == SIZE_FOLLOWS ? offsetNumber() : 1L << sizeCode;
        if (size == INCOMPLETE) {
            return false;
        }
        int expected = tag == Wire.TAG_MAGIC ? 4 : tag == Wire.TAG_BREAK ? 0 : 1;
        if (size != expected) {
            throw damaged("meta tag " + tag + " has " + size + " bytes of content, not " + expected);
        }
        return switch (tag) {
            case Wire.TAG_MAGIC -> parseMagic();
            case Wire.TAG_VERSION -> position < limit && parseVersion(next());
            case Wire.TAG_RESET -> position < limit && parseReset(next());
            default -> {
                kind = Kind.BREAK;
                yield true;
            }
        };
    }

    /** Checks byte by byte, so that a short file of another kind does not pass for a torn header. */
    private boolean parseMagic() throws FormatException {
        for (int shift = 0; shift < Integer.SIZE; shift += 8) {
            if (position == limit) {
                return false;
            }
            if (next() != (Wire.MAGIC >> shift & 0xff)) {
                throw damaged("the magic is not \"eazy\"");
            }
        }
        kind = Kind.MAGIC;
        return true;
    }

    private boolean parseVersion(int version) throws FormatException {
        if (version > 1) {
            throw new FormatException(Reason.UNSUPPORTED, "logstream version " + version + " is not supported", offset);
        }
        kind = Kind.VERSION;
        return true;
    }

    private boolean parseReset(int windowLog) throws FormatException {
        if (windowLog > MAX_WINDOW_LOG) {
            throw damaged("a window of 2^" + windowLog + " bytes is more than an offset can reach");
        }
        window = 1L << windowLog;
        kind = Kind.RESET;
        return true;
    }

    private long offsetNumber() throws FormatException {
        return position < limit ? number(next(), Wire.OFFSET_1, "offset") : INCOMPLETE;
    }

    private long number(int code, int firstWide, String what) throws FormatException {
        int form = code - firstWide;
        if (form < 0) {
            return code;
        }
        if (form > 2) {
            throw damaged(what + " code " + code + " is invalid");
        }
        int at = position;
        position += 1 << form;
        if (position > limit) {
            return INCOMPLETE;
        }
        return switch (form) {
            case 0 -> firstWide + (bytes[at] & 0xffL);
            case 1 -> firstWide + Wire.SKIP_2 + (long) Bytes.getUnsignedShort(bytes, at);
            default -> firstWide + Wire.SKIP_4 + Bytes.getUnsignedInt(bytes, at);
        };
    }

    private int next() {
        return bytes[position++] & 0xff;
    }

    private FormatException damaged(String cause) {
        return window == 0
                ? new FormatException(Reason.UNKNOWN_FORMAT, "not a logstream: " + cause, offset)
                : new FormatException(Reason.CORRUPT, "the log is damaged: " + cause, offset);
    }
}
