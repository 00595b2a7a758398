package io.pleat.logstream;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.logstream.Element.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a logstream, or several end to end. A read returns what has arrived and does not wait for more. A torn or
 * damaged stream gives every byte before the fault, then a {@link FormatException}. Not thread-safe.
 *
 * <p>The format has no checksum and no end mark: a changed byte may go unnoticed, and a stream cut between two
 * elements reads as a shorter one. No bytes at all are an empty log.
 */
public final class LogstreamInputStream extends InputStream {
    private static final int INPUT_BYTES = 16 << 10;

    /** Decoding pauses after this much, while the bytes are still in the cache. */
    private static final int STEP_BYTES = 32 << 10;

    /** The longest element whose length takes at most one extra byte. */
    private static final int SHORT_ELEMENT = Wire.LENGTH_1 + 255;

    private final InputStream source;
    private final Workspace workspace;
    private final JoinedZstd joined = new JoinedZstd();
    private final Window window;
    private final Element element = new Element();
    private final byte[] input = new byte[INPUT_BYTES + Wire.SLACK];
    private int position;
    private int limit;

    /** Where {@code input[0]} stands in the stream. */
    private long inputOffset;

    private long elementOffset;

    /** What the current element has yet to give. */
    private long remaining;

    /** The first byte in the window that has not been handed out. */
    private int delivered;

    private boolean sawBytes;
    private boolean sawMeta;
    private boolean closed;
    private @Nullable FormatException fault;

    public LogstreamInputStream(InputStream source) {
        this(source, new Workspace());
    }

    /** Reserves the window in {@code workspace} as it fills, until that is closed. */
    public LogstreamInputStream(InputStream source, Workspace workspace) {
        this(source, workspace, 0);
    }

    LogstreamInputStream(InputStream source, Workspace workspace, long offset) {
        this.source = source;
        this.workspace = workspace;
        this.window = new Window(workspace);
        this.inputOffset = offset;
    }

    @Override
    public int read() throws IOException {
        return decodeSome() ? window.bytes[delivered++] & 0xff : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        if (length == 0) {
            return 0;
        }
        if (!decodeSome()) {
            return -1;
        }
        int count = Math.min(length, window.end - delivered);
        System.arraycopy(window.bytes, delivered, bytes, offset, count);
        delivered += count;
        return count;
    }

    @Override
    public long transferTo(OutputStream out) throws IOException {
        return Inputs.copy(this, out, Long.MAX_VALUE);
    }

    @Override
    public int available() {
        return window.end - delivered;
    }

    @Override
    public void close() throws IOException {
        closed = true;
        source.close();
    }

    /** Returns whether there are bytes to hand out. Waits for the source only when nothing else can give any. */
    private boolean decodeSome() throws IOException {
        if (closed) {
            throw new IOException("the log is closed");
        }
        while (delivered == window.end) {
            if (fault != null) {
                throw fault;
            }
            try {
                window.makeRoom(element.window);
            } catch (LimitException e) {
                throw e.at(inputOffset + position);
            }
            delivered = window.end;
            try {
                decode((int) Math.min(window.capacity, (long) window.end + STEP_BYTES));
            } catch (FormatException e) {
                fault = e;
                continue;
            }
            if (delivered == window.end && !fill()) {
                checkEnd();
                return false;
            }
        }
        return true;
    }

    private void decode(int stop) throws FormatException {
        while (window.end < stop) {
            if (remaining == 0) {
                decodeShortElements(stop);
                if (!startElement()) {
                    return;
                }
            }
            int count = (int) Math.min(remaining, stop - window.end);
            if (element.kind == Kind.COPY) {
                window.copy(element.distance, count);
            } else if (element.kind == Kind.LITERAL) {
                if (position == limit) {
                    return;
                }
                count = Math.min(count, limit - position);
                window.append(input, position, count);
                position += count;
            }
            remaining -= count;
        }
    }

    /**
     * The fast path, for the elements that make up nearly all of a log. It stops before anything else, sound or not,
     * and near the end of either buffer; {@link Element} then takes over.
     */
    private void decodeShortElements(int stop) {
        byte[] in = input;
        byte[] out = window.bytes;
        int floor = window.floor;
        int reach = (int) Math.min(element.window, Integer.MAX_VALUE);
        int lastIn = reach == 0 ? 0 : limit - Wire.LENGTH_1;
        int lastOut = stop - SHORT_ELEMENT;
        int from = position;
        int to = window.end;
        while (from < lastIn && to < lastOut) {
            long word = Bytes.getLong(in, from);
            int length = (int) word & 0x7f;
            if ((word & Wire.COPY) == 0) {
                if (length >= Wire.LENGTH_1 || length == 0 || (int) word == ZstdFrames.MAGIC) {
                    break;
                }
                copyShort(in, from + 1, out, to, length);
                from += 1 + length;
                to += length;
                continue;
            }
            int size = 2;
            if (length == Wire.LENGTH_1) {
                word >>>= 8;
                length += (int) word & 0xff;
                size++;
            } else if (length > Wire.LENGTH_1 || length == 0) {
                break;
            }
            int code = (int) word >> 8 & 0xff;
            long offset = code;
            if (code == Wire.OFFSET_1 + 1) {
                offset = Wire.OFFSET_1 + Wire.SKIP_2 + (word >> 16 & 0xffff);
                size += 2;
            } else if (code == Wire.OFFSET_1) {
                offset = Wire.OFFSET_1 + (word >> 16 & 0xff);
                size += 1;
            } else if (code == Wire.OFFSET_1 + 2) {
                offset = Wire.OFFSET_1 + Wire.SKIP_4 + (word >> 16 & 0xffffffffL);
                size += 4;
            } else if (code == Wire.OFFSET_LONG) {
                break;
            }
            long distance = offset + length;
            if (distance > Math.min(reach, to - floor)) {
                break;
            }
            copyShort(out, to - (int) distance, out, to, length);
            from += size;
            to += length;
        }
        position = from;
        window.end = to;
    }

    /** May copy too much, which is quicker than copying exactly. The ranges that count do not overlap. */
    private static void copyShort(byte[] source, int from, byte[] target, int to, int length) {
        if (length <= Wire.SLACK) {
            System.arraycopy(source, from, target, to, Wire.SLACK);
        } else {
            System.arraycopy(source, from, target, to, length);
        }
    }

    private boolean startElement() throws FormatException {
        elementOffset = inputOffset + position;
        int size = element.parse(input, position, limit, elementOffset);
        if (size == 0) {
            return false;
        }
        joined.seeElement(input, position, limit, elementOffset);
        position += size;
        remaining = element.length;
        sawMeta |= element.kind != Kind.PADDING;
        if (element.kind == Kind.RESET) {
            window.floor = window.end;
        }
        return true;
    }

    private boolean fill() throws IOException {
        System.arraycopy(input, position, input, 0, limit - position);
        inputOffset += position;
        limit -= position;
        position = 0;
        int count = source.read(input, limit, INPUT_BYTES - limit);
        joined.seeInput(input, limit, limit + count);
        limit += Math.max(count, 0);
        sawBytes |= count > 0;
        return count >= 0;
    }

    private void checkEnd() throws FormatException {
        joined.checkEnd(workspace);
        if (remaining > 0 || position < limit) {
            throw Element.torn(elementOffset);
        }
        if (sawBytes && element.window == 0) {
            throw Element.headless(sawMeta, inputOffset + limit);
        }
    }
}
