package io.pleat.parcode.internal.bincode;

import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.values.JsonText;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A Rust type, as serde and the crate see it. The reader of a schema fills one in; after that it does not change. */
public final class Type {
    public enum Kind {
        BOOL,
        UNSIGNED,
        SIGNED,
        FLOAT,
        CHAR,
        STRING,
        /** A string in JSON, with a {@link TextForm} of its own. */
        TEXT,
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
     * @param spreadType its type where its struct is spread, and so is stored by the crate's derive and not by serde's
     * @param hasDefault whether JSON input may leave it out
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and written out as it is millions of times.
    public record Field(
            String name,
            byte[] key,
            List<String> aliases,
            Type type,
            Type spreadType,
            Storage storage,
            Compression compression,
            boolean hasDefault) {
        public static Field of(String name, Type type) {
            return of(name, List.of(), type, type, Storage.INLINE, Compression.NONE, false);
        }

        public static Field of(
                String name,
                List<String> aliases,
                Type type,
                Type spreadType,
                Storage storage,
                Compression compression,
                boolean hasDefault) {
            byte[] quoted = JsonText.quoted(name);
            byte[] key = Arrays.copyOf(quoted, quoted.length + 1);
            key[quoted.length] = ':';
            return new Field(name, key, aliases, type, spreadType, storage, compression, hasDefault);
        }

        Type type(boolean spread) {
            return spread ? spreadType : type;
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

    /** Whether a tuple is stored after its length, as serde_bytes stores an array. */
    public boolean isCounted;

    private @Nullable TextForm form;

    /** How many of a struct's fields are chunks. */
    public int chunkFields;

    public Type(String name, Kind kind) {
        this.name = name;
        this.kind = kind;
    }

    public static Type ofText(String name, TextForm form) {
        Type type = new Type(name, Kind.TEXT);
        type.form = form;
        return type;
    }

    /** Only for the kind TEXT. */
    TextForm form() {
        return Objects.requireNonNull(form);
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
