package io.pleat.parcode.internal.values;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.pleat.core.Workspace;
import io.pleat.core.internal.text.Decimal;
import io.pleat.core.internal.text.JsonEscape;
import io.pleat.parcode.internal.chunks.Buffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.function.Predicate;

/** Writes JSON's scalars as serde_json does. */
public final class JsonText {
    public static final byte[] NULL = "null".getBytes(UTF_8);
    public static final byte[] TRUE = "true".getBytes(UTF_8);
    public static final byte[] FALSE = "false".getBytes(UTF_8);

    private JsonText() {}

    /** Quotes text. A lone surrogate, which JSON allows and UTF-8 does not, stays an escape. */
    public static void putString(Buffer out, char[] text, int from, int count) throws IOException {
        out.put('"');
        int plain = from;
        for (int i = from, end = from + count; i < end; i++) {
            char c = text[i];
            if (Character.isHighSurrogate(c) && i + 1 < end && Character.isLowSurrogate(text[i + 1])) {
                i++;
            } else if (JsonEscape.isNeeded(c) || Character.isSurrogate(c)) {
                out.putUtf8(text, plain, i - plain);
                putAscii(out, JsonEscape.of(c));
                plain = i + 1;
            }
        }
        out.putUtf8(text, plain, from + count - plain);
        out.put('"');
    }

    public static void putString(Buffer out, String text) throws IOException {
        putString(out, text.toCharArray(), 0, text.length());
    }

    /** Quotes UTF-8. Returns false if it is not valid. */
    public static boolean putString(Buffer out, byte[] text, int from, int count) throws IOException {
        out.put('"');
        int plain = from;
        int highBits = 0;
        for (int i = from; i < from + count; i++) {
            byte b = text[i];
            highBits |= b;
            if (JsonEscape.isNeeded(b & 0xff)) {
                out.put(text, plain, i - plain);
                putAscii(out, JsonEscape.of((char) b));
                plain = i + 1;
            }
        }
        out.put(text, plain, from + count - plain);
        out.put('"');
        return highBits >= 0 || isUtf8(text, from, count);
    }

    public static byte[] quoted(String text) {
        try (Buffer out = new Buffer(new Workspace())) {
            putString(out, text);
            return out.cut(0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void putLong(Buffer out, long value) throws IOException {
        out.room(20);
        out.size = NumberOutput.outputLong(value, out.bytes, out.size);
    }

    public static void putAscii(Buffer out, String text) throws IOException {
        out.put(text.getBytes(ISO_8859_1));
    }

    public static void putDouble(Buffer out, double value) throws IOException {
        String text = Double.isFinite(value) ? NumberOutput.toString(value, true) : "null";
        putAscii(
                out,
                text.indexOf('E') < 0 ? text : respell(text, -4, 16, shorter -> Double.parseDouble(shorter) == value));
    }

    public static void putFloat(Buffer out, float value) throws IOException {
        String text = Float.isFinite(value) ? NumberOutput.toString(value, true) : "null";
        putAscii(
                out,
                text.indexOf('E') < 0 ? text : respell(text, -5, 13, shorter -> Float.parseFloat(shorter) == value));
    }

    private static String respell(String text, int lowestPoint, int highestPoint, Predicate<String> isSame) {
        // Java writes two digits at least, even where one would do, as for the smallest values.
        String oneDigit = new BigDecimal(text).round(new MathContext(1)).toString();
        return Decimal.parse(isSame.test(oneDigit) ? oneDigit : text)
                .orElseThrow()
                .spell(lowestPoint, highestPoint, ".0", 1);
    }

    private static boolean isUtf8(byte[] text, int from, int count) {
        try {
            UTF_8.newDecoder().decode(ByteBuffer.wrap(text, from, count));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
