package io.pleat.parcode.internal.bincode;

import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.chunks.Buffer;
import java.io.IOException;
import java.math.BigInteger;

/** Writes bincode's integers and text. Each method that returns false has found a value that its type cannot hold. */
final class BincodeScalars {
    private BincodeScalars() {}

    static void putVarint(Buffer out, long unsigned) throws IOException {
        if (unsigned >= 0 && unsigned < BincodeCursor.FIRST_WIDE) {
            out.put((int) unsigned);
            return;
        }
        int form = unsigned >>> Short.SIZE == 0 ? 0 : unsigned >>> Integer.SIZE == 0 ? 1 : 2;
        out.put(BincodeCursor.FIRST_WIDE + form);
        out.putFixed(unsigned, 2 << form);
    }

    /** Puts a count in place of the one byte that was kept for it at {@code at}, moving what follows if need be. */
    static void fillCount(Buffer out, int at, long count) throws IOException {
        if (count < BincodeCursor.FIRST_WIDE) {
            out.bytes[at] = (byte) count;
            return;
        }
        int end = out.size;
        putVarint(out, count);
        byte[] spelled = out.cut(end);
        System.arraycopy(out.bytes, at + 1, out.bytes, at + spelled.length, end - at - 1);
        System.arraycopy(spelled, 0, out.bytes, at, spelled.length);
        out.size = end + spelled.length - 1;
    }

    static boolean putInteger(Type type, long value, Buffer out) throws IOException {
        boolean signed = type.kind == Kind.SIGNED;
        long raw = signed ? (value << 1) ^ (value >> (Long.SIZE - 1)) : value;
        if ((!signed && value < 0) || (type.bytes < Long.BYTES && raw >>> (8 * type.bytes) != 0)) {
            return false;
        }
        if (type.bytes == 1) {
            out.put((int) value);
        } else {
            putVarint(out, raw);
        }
        return true;
    }

    /** {@code digits} is a whole number in decimal, with a minus if any. */
    static boolean putInteger(Type type, String digits, Buffer out) throws IOException {
        if (digits.length() <= 18) {
            return putInteger(type, Long.parseLong(digits), out);
        }
        if (digits.length() > 40) {
            return false;
        }
        BigInteger value = new BigInteger(digits);
        BigInteger raw = type.kind == Kind.UNSIGNED
                ? value
                : value.signum() < 0 ? value.shiftLeft(1).not() : value.shiftLeft(1);
        if (raw.signum() < 0 || raw.bitLength() > 8 * type.bytes) {
            return false;
        }
        if (raw.bitLength() <= Long.SIZE) {
            putVarint(out, raw.longValue());
        } else {
            out.put(BincodeCursor.FIRST_WIDE + 3);
            out.putFixed(raw.longValue(), Long.BYTES);
            out.putFixed(raw.shiftRight(Long.SIZE).longValue(), Long.BYTES);
        }
        return true;
    }

    /** Writes a string or a char. Rust has no lone surrogates. */
    static boolean putText(Type type, char[] text, int from, int count, Buffer out) throws IOException {
        int characters = count;
        for (int i = from; i < from + count; i++) {
            if (Character.isSurrogate(text[i])) {
                if (i + 1 == from + count || !Character.isSurrogatePair(text[i], text[++i])) {
                    return false;
                }
                characters--;
            }
        }
        if (type.kind == Kind.CHAR) {
            out.putUtf8(text, from, count);
            return characters == 1;
        }
        int at = out.size;
        out.put(0);
        out.putUtf8(text, from, count);
        fillCount(out, at, out.size - at - 1L);
        return true;
    }
}
