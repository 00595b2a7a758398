package io.pleat.spritefs.internal.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** UTF-8 that refuses what it cannot carry, where the JDK would put a replacement. */
public final class Utf8 {
    private Utf8() {}

    /** UTF-8 would turn a lone surrogate into a question mark. */
    public static boolean isWellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))
                    && !(i + 1 < text.length() && Character.isSurrogatePair(text.charAt(i), text.charAt(++i)))) {
                return false;
            }
        }
        return true;
    }

    /** Returns null unless the bytes are UTF-8. */
    public static @Nullable String decode(byte[] bytes, int from, int length) {
        String text = new String(bytes, from, length, UTF_8);
        // Only a replacement character can be a sign of bad bytes, and it may also be a true one.
        boolean sound = text.indexOf(0xfffd) < 0
                || ByteBuffer.wrap(text.getBytes(UTF_8)).equals(ByteBuffer.wrap(bytes, from, length));
        return sound ? text : null;
    }
}
