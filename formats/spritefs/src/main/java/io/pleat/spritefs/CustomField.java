package io.pleat.spritefs;

/** One field of a user's record type. */
public record CustomField(String name, Kind kind) {
    /** A number is unsigned and little-endian. A string or bytes follow their length, as in a {@code var_str}. */
    public enum Kind {
        U8,
        U32,
        U64,
        STRING,
        BYTES,
        HASH
    }
}
