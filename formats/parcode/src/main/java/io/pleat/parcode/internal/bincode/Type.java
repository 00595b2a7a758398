package io.pleat.parcode.internal.bincode;

import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.values.JsonText;
import java.util.Arrays;
import java.util.List;

/** A Rust type, as serde and the crate see it. {@link TypeResolver} fills one in; after that it does not change. */
public final class Type {
    public enum Kind {
        BOOL,
        UNSIGNED,
        SIGNED,
        FLOAT,
        CHAR,
        STRING,
        UNIT,
        OPTION,
        /** A newtype, a box or the like: its item, but never laid out as a tree. */
        WRAPPER,
        LIST,
        MAP,
        /** Also an array, and a tuple struct. */
        TUPLE,
        STRUCT,
        ENUM
    }

    /** Where a struct's field goes when the struct is a chunk, or an item of a shard. */
    public enum Storage {
        INLINE,
        CHUNK,
        BUCKETS
    }

    /**
     * A struct's field, a tuple's item or an enum's variant. A variant's type is UNIT if it has no content.
     *
     * @param name its name in JSON
     * @param key that name, quoted, and a colon
     * @param aliases other names that JSON input may use
     * @param hasDefault whether JSON input may leave it out
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and written out as it is millions of times.
    public record Field(
            String name,
            byte[] key,
            List<String> aliases,
            Type type,
            Storage storage,
            Compression compression,
            boolean hasDefault) {
        public static Field of(String name, Type type) {
            return of(name, List.of(), type, Storage.INLINE, Compression.NONE, false);
        }

        public static Field of(
                String name,
                List<String> aliases,
                Type type,
                Storage storage,
                Compression compression,
                boolean hasDefault) {
            byte[] quoted = JsonText.quoted(name);
            byte[] key = Arrays.copyOf(quoted, quoted.length + 1);
            key[quoted.length] = ':';
            return new Field(name, key, aliases, type, storage, compression, hasDefault);
        }
    }

    /** How deep a typed value may nest. Each level takes several stack frames; serde_json itself stops at 128. */
    static final int MAX_DEPTH = 300;

    /** The content of a variant that has none. A variant that holds {@code ()} has another UNIT. */
    public static final Type NOTHING = new Type("()", Kind.UNIT);

    public final String name;
    public Kind kind;

    /** The size of a number. */
    public int bytes;

    /** What an option, a wrapper or a list holds, or a map's value. */
    public Type item = this;

    public Type key = this;
    public Field[] fields = new Field[0];

    /** Whether a list is a Vec, which the crate shards, or a map a HashMap, which it can put in buckets. */
    public boolean isNative;

    /** How many of a struct's fields are chunks. */
    public int chunkFields;

    public Type(String name, Kind kind) {
        this.name = name;
        this.kind = kind;
    }

    /** The index of the field or variant that JSON input calls this, or -1. */
    int indexOf(String jsonName) {
        for (int i = 0; i < fields.length; i++) {
            if (fields[i].name.equals(jsonName) || fields[i].aliases.contains(jsonName)) {
                return i;
            }
        }
        return -1;
    }

    public Type unwrapped() {
        Type type = this;
        while (type.kind == Kind.WRAPPER) {
            type = type.item;
        }
        return type;
    }
}
