package io.pleat.core;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A pattern for the first bytes of a stream: they match where they agree with it in every bit of its mask. */
public final class Signature {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

    private final byte[] bytes;
    private final byte[] mask;

    public Signature(byte[] bytes, byte[] mask) {
        if (bytes.length == 0 || bytes.length != mask.length) {
            throw new IllegalArgumentException("a signature needs bytes, and a mask of the same length");
        }
        this.bytes = bytes.clone();
        this.mask = mask.clone();
    }

    /** Matches exactly these bytes, written as in {@code "80 02"}. */
    public static Signature of(String hex) {
        byte[] bytes = HEX.parseHex(hex);
        byte[] mask = new byte[bytes.length];
        Arrays.fill(mask, (byte) 0xff);
        return new Signature(bytes, mask);
    }

    /** Matches these bytes in the bits that are set in the mask. */
    public static Signature of(String hex, String maskHex) {
        return new Signature(HEX.parseHex(hex), HEX.parseHex(maskHex));
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public byte[] mask() {
        return mask.clone();
    }

    public boolean matchesEnd(byte[] tail) {
        return matches(Arrays.copyOfRange(tail, Math.max(0, tail.length - bytes.length), tail.length));
    }

    public boolean matches(byte[] head) {
        if (head.length < bytes.length) {
            return false;
        }
        for (int i = 0; i < bytes.length; i++) {
            if (((head[i] ^ bytes[i]) & mask[i]) != 0) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Signature that && Arrays.equals(bytes, that.bytes) && Arrays.equals(mask, that.mask);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(bytes) + Arrays.hashCode(mask);
    }

    @Override
    public String toString() {
        return HEX.formatHex(bytes) + " & " + HEX.formatHex(mask);
    }
}
