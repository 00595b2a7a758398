package io.pleat.logstream;

import io.pleat.logstream.Element.Kind;
import java.io.IOException;
import java.io.InputStream;

/** Steps through a stream's elements without decoding them. It finds every fault that a reader would. */
final class ElementWalker {
    final Element element = new Element();

    private final InputStream source;
    private final byte[] buffer = new byte[64 << 10];
    private int position;
    private int limit;
    private long bufferOffset;
    private long offset;
    private int headerBytes;
    private boolean sawMeta;

    /** Walks a source whose first byte is at {@code offset} in the stream. */
    ElementWalker(InputStream source, long offset) {
        this.source = source;
        this.bufferOffset = offset;
    }

    /** Moves to the next whole element. Returns false when there is none, whether the stream is torn or not. */
    boolean next() throws IOException {
        offset = bufferOffset + position;
        while ((headerBytes = element.parse(buffer, position, limit, offset)) == 0) {
            if (!fill()) {
                return false;
            }
        }
        position += headerBytes;
        sawMeta |= element.kind != Kind.PADDING;
        long body = element.kind == Kind.LITERAL ? element.length : 0;
        while (body > limit - position) {
            body -= limit - position;
            position = limit;
            if (!fill()) {
                return false;
            }
        }
        position += (int) body;
        return true;
    }

    /** Where the current element starts. After the last, where the torn one starts or the stream ends. */
    long offset() {
        return offset;
    }

    /** Where the current element ends. */
    long end() {
        return bufferOffset + position;
    }

    int headerBytes() {
        return headerBytes;
    }

    /** After the last element: the size of the stream. */
    long size() {
        return bufferOffset + limit;
    }

    boolean isTorn() {
        return offset < size();
    }

    /** After the last element: how many of a torn literal's bytes are there. */
    int tornLiteralBytes() {
        return headerBytes == 0 ? 0 : (int) (size() - offset - headerBytes);
    }

    /** After the last element: whether the stream held nothing but padding. */
    boolean sawOnlyZeros() {
        return size() > 0 && !sawMeta && !isTorn();
    }

    private boolean fill() throws IOException {
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        bufferOffset += position;
        limit -= position;
        position = 0;
        int count = source.read(buffer, limit, buffer.length - limit);
        limit += Math.max(count, 0);
        return count >= 0;
    }
}
