package io.pleat.spritefs.internal.fields;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.spritefs.Body;
import io.pleat.spritefs.Body.TypeRegistration;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.CustomField;
import io.pleat.spritefs.Hash;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The record types that users have registered in one stream. */
public final class CustomTypes {
    private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]{0,63}");
    private static final int MOST_FIELDS = 255;

    private final Map<Integer, Registered> byNumber = new HashMap<>();

    private record Registered(TypeRegistration type, long lsn) {}

    /** The type that a record at this LSN has. Those before its registration stay opaque. */
    @Nullable
    public TypeRegistration at(int number, long lsn) {
        Registered known = byNumber.get(number);
        return known != null && known.lsn < lsn ? known.type : null;
    }

    /** Refuses what {@link #register} would not take. A type cannot change, or its old records would read wrongly. */
    public void check(TypeRegistration type) throws FormatException {
        if (type.recordType() < RecordTypes.FIRST_CUSTOM || type.recordType() > RecordTypes.LAST_CUSTOM) {
            throw new FormatException(
                    Reason.BAD_SCHEMA, "a custom type's number is from 100 to 239, not " + type.recordType());
        }
        List<String> names = type.fields().stream().map(CustomField::name).toList();
        if (!Stream.concat(Stream.of(type.name()), names.stream()).allMatch(NAME.asMatchPredicate())
                || Set.copyOf(names).size() < names.size()
                || names.size() > MOST_FIELDS) {
            throw new FormatException(
                    Reason.BAD_SCHEMA,
                    "a type has up to 255 fields, and names are distinct words of up to 64 letters, digits and underscores");
        }
        Registered known = byNumber.get(type.recordType());
        if (known != null && !known.type.equals(type)) {
            throw new FormatException(
                    Reason.CONFLICT, "type " + type.recordType() + " is registered already, as " + known.type.name());
        }
    }

    public void register(TypeRegistration type, long lsn) throws FormatException {
        check(type);
        byNumber.putIfAbsent(type.recordType(), new Registered(type, lsn));
    }

    public static Body.Custom read(TypeRegistration type, FieldSource in) throws FormatException {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (CustomField field : type.fields()) {
            String name = field.name();
            fields.put(
                    name,
                    switch (field.kind()) {
                        case U8 -> in.number(name, 1);
                        case U32 -> in.number(name, Integer.BYTES);
                        case U64 -> in.u64(name);
                        case STRING -> in.string(name);
                        case BYTES -> in.content(name);
                        case HASH -> in.hash(name);
                    });
        }
        return new Body.Custom(type.recordType(), fields);
    }

    /** Writes a body that {@link #read} has made. */
    public static void write(TypeRegistration type, Body.Custom body, FieldSink out) {
        for (CustomField field : type.fields()) {
            String name = field.name();
            Object value = requireNonNull(body.fields().get(name));
            switch (field.kind()) {
                case U8 -> out.number(name, (Long) value, 1);
                case U32 -> out.number(name, (Long) value, Integer.BYTES);
                case U64 -> out.u64(name, (Long) value);
                case STRING -> out.string(name, (String) value);
                case BYTES -> out.content(name, (Content) value);
                case HASH -> out.hash(name, (Hash) value);
            }
        }
    }
}
