package io.pleat.spritefs;

import io.pleat.core.internal.Bytes;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A BLAKE3-256 address. */
public final class Hash {
    /** All zeros, which stands for none. */
    public static final Hash ZERO = new Hash(new byte[32], 0);

    public static final int BYTES = 32;

    private final long a;
    private final long b;
    private final long c;
    private final long d;

    private Hash(byte[] bytes, int at) {
        a = Bytes.getLong(bytes, at);
        b = Bytes.getLong(bytes, at + 8);
        c = Bytes.getLong(bytes, at + 16);
        d = Bytes.getLong(bytes, at + 24);
    }

    /** Throws {@link IllegalArgumentException} unless there are 32 bytes. */
    public static Hash of(byte[] bytes) {
        if (bytes.length != BYTES) {
            throw new IllegalArgumentException("a hash has 32 bytes, not " + bytes.length);
        }
        return new Hash(bytes, 0);
    }

    /** Takes the 32 bytes at an offset. */
    public static Hash of(byte[] bytes, int offset) {
        return new Hash(bytes, offset);
    }

    /** Throws {@link IllegalArgumentException} unless there are 64 hexadecimal digits. */
    public static Hash parse(String hex) {
        return of(HexFormat.of().parseHex(hex));
    }

    public byte[] toBytes() {
        byte[] bytes = new byte[BYTES];
        copyTo(bytes, 0);
        return bytes;
    }

    public void copyTo(byte[] bytes, int at) {
        Bytes.putLong(bytes, at, a);
        Bytes.putLong(bytes, at + 8, b);
        Bytes.putLong(bytes, at + 16, c);
        Bytes.putLong(bytes, at + 24, d);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Hash that && a == that.a && b == that.b && c == that.c && d == that.d;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(a);
    }

    /** In lower-case hexadecimal. */
    @Override
    public String toString() {
        return HexFormat.of().formatHex(toBytes());
    }
}
