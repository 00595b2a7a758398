package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.Inputs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Bytes that do not change, and are equal by value. */
public final class Content {
    public static final Content EMPTY = new Content(new byte[0]);

    final byte[] bytes;

    /** Takes over the array. */
    Content(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Content of(byte[] bytes) {
        return new Content(bytes.clone());
    }

    public static Content of(String text) {
        return new Content(text.getBytes(UTF_8));
    }

    public int size() {
        return bytes.length;
    }

    public byte[] toBytes() {
        return bytes.clone();
    }

    public void writeTo(OutputStream out) throws IOException {
        Inputs.copy(new ByteArrayInputStream(bytes), out, bytes.length);
    }

    /** The text, if the bytes are UTF-8. */
    public Optional<String> text() {
        return Optional.ofNullable(decode(bytes, 0, bytes.length));
    }

    /** UTF-8 would turn a lone surrogate into a question mark. */
    static boolean isWellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))
                    && !(i + 1 < text.length() && Character.isSurrogatePair(text.charAt(i), text.charAt(++i)))) {
                return false;
            }
        }
        return true;
    }

    static @Nullable String decode(byte[] bytes, int from, int length) {
        String text = new String(bytes, from, length, UTF_8);
        // Only a replacement character can be a sign of bad bytes, and it may also be a true one.
        boolean sound = text.indexOf(0xfffd) < 0
                || ByteBuffer.wrap(text.getBytes(UTF_8)).equals(ByteBuffer.wrap(bytes, from, length));
        return sound ? text : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Content that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return bytes.length + " bytes";
    }
}
