package io.pleat.logstream.internal.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.concurrent.CancellationException;

/**
 * A line as characters. Each byte that is not part of valid UTF-8 is one character, which only {@code .} and the like
 * match; the engine's own decoder would let it swallow the bytes after it.
 *
 * <p>The engine cannot be told to stop, so reading this throws {@link CancellationException} once the thread is interrupted.
 */
final class LineText implements CharSequence {
    /** A low surrogate, which valid text never has alone. */
    private static final int STRAY_BYTE = 0xdc00;

    private static final int CHECK_EVERY = 1024;

    private final CharsetDecoder decoder = UTF_8.newDecoder();
    private char[] chars = new char[0];
    private int length;

    /** Becomes these bytes. */
    LineText decode(byte[] bytes, int from, int to) {
        if (chars.length < to - from) {
            chars = new char[to - from];
        }
        ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
        CharBuffer out = CharBuffer.wrap(chars);
        while (decoder.reset().decode(in, out, true).isError()) {
            out.put((char) (STRAY_BYTE | (in.get() & 0xff)));
        }
        length = out.position();
        return this;
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public char charAt(int index) {
        if (index % CHECK_EVERY == 0 && Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
        return chars[index];
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return new String(chars, start, end - start);
    }

    @Override
    public String toString() {
        return new String(chars, 0, length);
    }
}
