package io.pleat.core.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/**
 * Reads text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Without one, the first
 * character must be ASCII. Bytes that do not decode are an error, never a replacement.
 */
public final class TextInput extends Reader {
    private final InputStream source;
    private final ByteBuffer bytes = ByteBuffer.allocate(32 << 10).limit(0);
    private final Charset charset;
    private final CharsetDecoder decoder;
    private long bytesRead;
    private boolean ended;

    // The last read: where it began, in bytes and in characters, and what it gave.
    private long lastOffset;
    private long lastCharOffset;
    private CharBuffer last = CharBuffer.allocate(0);

    public TextInput(InputStream source) throws IOException {
        this.source = source;
        while (bytes.remaining() < Integer.BYTES && !ended) {
            fill();
        }
        String start = HexFormat.of().formatHex(bytes.array(), 0, Math.min(bytes.limit(), Integer.BYTES));
        charset = charsetOf(start);
        decoder = charset.newDecoder();
        byte[] mark = Character.toString(0xfeff).getBytes(charset);
        // The UTF-32 decoders drop a mark themselves.
        if (mark.length < Integer.BYTES && start.startsWith(HexFormat.of().formatHex(mark))) {
            bytes.position(mark.length);
        }
    }

    public static String decode(byte[] text) throws IOException {
        StringWriter decoded = new StringWriter();
        new TextInput(new ByteArrayInputStream(text)).transferTo(decoded);
        return decoded.toString();
    }

    /** The byte offset of a character, if it came in the last read; otherwise that of the nearest one that did. */
    public long byteOffset(long charOffset) {
        int count = (int) Math.max(0, Math.min(charOffset - lastCharOffset, last.limit()));
        return lastOffset + charset.encode(last.slice(0, count)).remaining();
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        long start = bytesRead - bytes.remaining();
        CharBuffer chars = CharBuffer.wrap(into, offset, length);
        while (length > 0) {
            CoderResult result = decoder.decode(bytes, chars, ended);
            if (chars.position() > offset) {
                lastOffset = start;
                lastCharOffset += last.limit();
                last = chars.slice(offset, chars.position() - offset);
                return last.limit();
            }
            if (result.isError()) {
                throw new FormatException(
                        FormatException.Reason.CORRUPT,
                        "the text is not valid " + charset + "; save it as UTF-8",
                        bytesRead - bytes.remaining());
            }
            if (ended) {
                return -1;
            }
            if (result.isOverflow()) {
                throw new IllegalArgumentException("no room for a surrogate pair");
            }
            fill();
        }
        return 0;
    }

    /** Leaves the source open. */
    @Override
    public void close() {}

    private static Charset charsetOf(String start) {
        if (start.matches("fffe0000|..000000")) {
            return Charset.forName("UTF-32LE");
        }
        if (start.matches("0000....")) {
            return Charset.forName("UTF-32BE");
        }
        if (start.matches("(fffe|..00).*")) {
            return StandardCharsets.UTF_16LE;
        }
        return start.matches("(feff|00..).*") ? StandardCharsets.UTF_16BE : UTF_8;
    }

    private void fill() throws IOException {
        bytes.compact();
        int count = source.read(bytes.array(), bytes.position(), bytes.remaining());
        ended = count < 0;
        bytes.position(bytes.position() + Math.max(count, 0)).flip();
        bytesRead += Math.max(count, 0);
    }
}
