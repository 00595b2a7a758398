package io.pleat.spritefs.internal.fields;

import io.pleat.core.FormatException;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import java.util.List;
import java.util.OptionalInt;

/** Gives a body's fields in order: from its bytes, or by name from a map. */
public interface FieldSource {
    interface Reader<T> {
        T read(FieldSource in) throws FormatException;
    }

    /** An unsigned number of this many bytes. */
    long number(String name, int bytes) throws FormatException;

    Hash hash(String name) throws FormatException;

    /** A {@code var_str}, whose length has its least significant seven bits first. */
    String string(String name) throws FormatException;

    /** A change's text, whose length has its most significant seven bits first. */
    String text(String name) throws FormatException;

    /** Bytes after their length as a u32. */
    Content bytes(String name) throws FormatException;

    /** Bytes with the length of a {@code var_str}, which are often text. */
    Content content(String name) throws FormatException;

    /** Hashes after their count as a u8. */
    List<Hash> hashes(String name) throws FormatException;

    /** Items after their count, which is coded as a text's length is. */
    <T> List<T> list(String name, Reader<T> item) throws FormatException;

    <T> T nested(String name, Reader<T> reader) throws FormatException;

    /** A u8 that is there only under the snapshot flag. */
    OptionalInt snapshotMark(String name) throws FormatException;

    default int u8(String name) throws FormatException {
        return (int) number(name, 1);
    }

    default int u32(String name) throws FormatException {
        return (int) number(name, Integer.BYTES);
    }

    default long u64(String name) throws FormatException {
        return number(name, Long.BYTES);
    }
}
