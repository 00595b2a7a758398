package io.pleat.parcode.internal.bincode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.XxHash64;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.chunks.Buffer;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A map's keys, which in JSON and in a pointer are always text. */
public final class MapKeys {
    private static final Set<Kind> SCALARS = Set.of(Kind.STRING, Kind.CHAR, Kind.BOOL, Kind.UNSIGNED, Kind.SIGNED);

    private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d*");

    private MapKeys() {}

    /** Whether JSON can have keys of this type, which is no wrapper. */
    public static boolean canSpell(Type key) {
        return SCALARS.contains(key.kind)
                || key.kind == Kind.TEXT
                || (key.kind == Kind.ENUM
                        && Arrays.stream(key.fields).allMatch(variant -> variant.type() == Type.NOTHING));
    }

    /** Whether it is known what Rust's {@code Hash} gives for this type, as a map in buckets needs. */
    public static boolean canHash(Type key) {
        return SCALARS.contains(key.kind) || (key.kind == Kind.TEXT && key.form() instanceof UuidText);
    }

    /** Writes a key as bincode. Returns false if the text is no key of this type. */
    static boolean put(Type keyType, String text, Buffer out) throws IOException {
        Type type = keyType.unwrapped();
        return switch (type.kind) {
            case STRING, CHAR -> BincodeScalars.putText(type, text.toCharArray(), 0, text.length(), out);
            case TEXT -> type.form().put(text, out);
            case UNSIGNED, SIGNED -> INTEGER.matcher(text).matches() && BincodeScalars.putInteger(type, text, out);
            default -> {
                int number = type.kind == Kind.BOOL ? List.of("false", "true").indexOf(text) : type.indexOf(text);
                BincodeScalars.putVarint(out, number);
                yield number >= 0;
            }
        };
    }

    /** The hashes that a writer may have given a key. Older releases of uuid hash a count before the bytes. */
    static long[] hashes(Type keyType, String text) {
        if (keyType.unwrapped().kind != Kind.TEXT) {
            return new long[] {hash(keyType, text)};
        }
        byte[] uuid = UuidText.bytesOf(text);
        byte[] counted = new byte[Long.BYTES + uuid.length];
        Bytes.putLong(counted, 0, uuid.length);
        System.arraycopy(uuid, 0, counted, Long.BYTES, uuid.length);
        return new long[] {hash(keyType, text), XxHash64.of(counted, 0, counted.length)};
    }

    /** The hash of a key that {@link #put} has taken: xxHash64 of the bytes that Rust's {@code Hash} gives for it. */
    static long hash(Type keyType, String text) {
        Type type = keyType.unwrapped();
        byte[] bytes;
        if (type.kind == Kind.TEXT) {
            bytes = UuidText.bytesOf(text);
            return XxHash64.of(bytes, 0, bytes.length);
        }
        if (type.kind == Kind.STRING) {
            byte[] utf8 = text.getBytes(UTF_8);
            bytes = Arrays.copyOf(utf8, utf8.length + 1);
            bytes[utf8.length] = (byte) 0xff;
            return XxHash64.of(bytes, 0, bytes.length);
        }
        BigInteger value = switch (type.kind) {
            case CHAR -> BigInteger.valueOf(text.codePointAt(0));
            case BOOL -> text.equals("true") ? BigInteger.ONE : BigInteger.ZERO;
            default -> new BigInteger(text);
        };
        bytes = new byte[2 * Long.BYTES];
        Bytes.putLong(bytes, 0, value.longValue());
        Bytes.putLong(bytes, Long.BYTES, value.shiftRight(Long.SIZE).longValue());
        return XxHash64.of(bytes, 0, type.kind == Kind.CHAR ? Integer.BYTES : Math.max(1, type.bytes));
    }
}
