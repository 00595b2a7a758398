package io.pleat.parcode.internal.bincode;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.NumberInput;
import io.pleat.core.internal.text.Printable;
import io.pleat.parcode.internal.bincode.Type.Field;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.bincode.Type.Storage;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.ChunkAddress;
import io.pleat.parcode.internal.values.JsonInput;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns JSON into bincode. Each method starts on a value's first token and ends on its last. */
final class BincodeEncoder {
    private final JsonInput in;
    private final JsonParser parser;
    private final ChunkFields chunkFields;
    private int depth;

    /** Writes the chunk fields of a struct that is spread. */
    interface ChunkFields {
        ChunkAddress encode(Field field) throws IOException;

        /** For a field that the JSON has left out. */
        ChunkAddress encodeDefault(Field field) throws IOException;
    }

    BincodeEncoder(JsonInput in, ChunkFields chunkFields) {
        this.in = in;
        this.parser = in.parser;
        this.chunkFields = chunkFields;
    }

    /** With {@code children}, a struct is spread, and its chunk fields are added there. */
    void encode(Type type, Buffer out, @Nullable List<ChunkAddress> children) throws IOException {
        JsonToken token = parser.currentToken();
        switch (type.kind) {
            case BOOL -> {
                require(token.isBoolean(), type);
                out.put(token == JsonToken.VALUE_TRUE ? 1 : 0);
            }
            case UNSIGNED, SIGNED ->
                require(
                        token == JsonToken.VALUE_NUMBER_INT
                                && (parser.getTextLength() <= 18
                                        ? BincodeScalars.putInteger(type, parser.getLongValue(), out)
                                        : BincodeScalars.putInteger(type, parser.getText(), out)),
                        type);
            case FLOAT -> encodeFloat(type, out);
            case CHAR, STRING ->
                require(
                        token == JsonToken.VALUE_STRING
                                && BincodeScalars.putText(
                                        type,
                                        parser.getTextCharacters(),
                                        parser.getTextOffset(),
                                        parser.getTextLength(),
                                        out),
                        type);
            case TEXT -> require(token == JsonToken.VALUE_STRING && type.form().put(parser.getText(), out), type);
            case UNIT -> require(token == JsonToken.VALUE_NULL, type);
            case WRAPPER -> encode(type.unwrapped(), out, null);
            default -> {
                // An Option nests without any JSON doing so, and the reader counts it too.
                if (++depth > Type.MAX_DEPTH) {
                    throw in.mismatch("it nests deeper than " + Type.MAX_DEPTH + " levels");
                }
                encodeNested(type, out, children);
                depth--;
            }
        }
    }

    /** Writes the key that the parser is on, and moves to its value. Returns the key's text. */
    String encodeKey(Type map, Buffer out) throws IOException {
        String key = parser.currentName();
        if (!MapKeys.put(map.key, key, out)) {
            throw in.mismatch("the key is not a " + map.key.name);
        }
        parser.nextToken();
        return key;
    }

    void require(boolean fits, Type type) throws IOException {
        if (!fits) {
            JsonToken token = parser.currentToken();
            String found = token.isStructEnd()
                    ? "too few items"
                    : token == JsonToken.START_ARRAY
                            ? "an array"
                            : token == JsonToken.START_OBJECT ? "an object" : Printable.brief(parser.getText(), 40);
            throw in.mismatch("expected " + type.name + ", and found "
                    + (token == JsonToken.VALUE_STRING ? '"' + found + '"' : found));
        }
    }

    private void encodeNested(Type type, Buffer out, @Nullable List<ChunkAddress> children) throws IOException {
        JsonToken token = parser.currentToken();
        switch (type.kind) {
            case OPTION -> {
                out.put(token == JsonToken.VALUE_NULL ? 0 : 1);
                if (token != JsonToken.VALUE_NULL) {
                    encode(type.item, out, null);
                }
            }
            case LIST, MAP -> encodeCollection(type, out);
            case TUPLE -> {
                require(token == JsonToken.START_ARRAY, type);
                if (type.isCounted) {
                    BincodeScalars.putVarint(out, type.fields.length);
                }
                for (Field field : type.fields) {
                    require(parser.nextToken() != JsonToken.END_ARRAY, type);
                    encode(field.type(), out, null);
                }
                if (parser.nextToken() != JsonToken.END_ARRAY) {
                    throw in.mismatch("expected only " + type.fields.length + " items");
                }
            }
            case ENUM -> encodeEnum(type, out);
            default -> encodeStruct(type, out, children);
        }
    }

    private void encodeFloat(Type type, Buffer out) throws IOException {
        require(parser.currentToken().isNumeric(), type);
        char[] text = parser.getTextCharacters();
        if (type.bytes == Float.BYTES) {
            float value = NumberInput.parseFloat(text, parser.getTextOffset(), parser.getTextLength(), true);
            require(Float.isFinite(value), type);
            out.putFixed(Float.floatToRawIntBits(value), Float.BYTES);
        } else {
            double value = NumberInput.parseDouble(text, parser.getTextOffset(), parser.getTextLength(), true);
            require(Double.isFinite(value), type);
            out.putFixed(Double.doubleToRawLongBits(value), Double.BYTES);
        }
    }

    private void encodeCollection(Type type, Buffer out) throws IOException {
        require(
                parser.currentToken() == (type.kind == Kind.MAP ? JsonToken.START_OBJECT : JsonToken.START_ARRAY),
                type);
        int at = out.size;
        out.put(0);
        long count = 0;
        for (; !parser.nextToken().isStructEnd(); count++) {
            if (type.kind == Kind.MAP) {
                encodeKey(type, out);
            }
            encode(type.item, out, null);
        }
        BincodeScalars.fillCount(out, at, count);
    }

    private void encodeEnum(Type type, Buffer out) throws IOException {
        boolean hasContent = parser.currentToken() == JsonToken.START_OBJECT;
        require(
                hasContent
                        ? parser.nextToken() == JsonToken.FIELD_NAME
                        : parser.currentToken() == JsonToken.VALUE_STRING,
                type);
        int number = type.indexOf(parser.getText());
        if (number < 0 || !(hasContent || type.fields[number].type() == Type.NOTHING)) {
            throw in.mismatch(
                    number < 0
                            ? type.name + " has no variant " + Printable.brief(parser.getText(), 40)
                            : "the variant needs its content");
        }
        BincodeScalars.putVarint(out, number);
        if (hasContent) {
            parser.nextToken();
            encode(type.fields[number].type(), out, null);
            if (parser.nextToken() != JsonToken.END_OBJECT) {
                throw in.mismatch("expected only one variant");
            }
        }
    }

    /** Fields that come in their declared order, as they mostly do, go straight to their place. */
    private void encodeStruct(Type type, Buffer out, @Nullable List<ChunkAddress> children) throws IOException {
        require(parser.currentToken() == JsonToken.START_OBJECT, type);
        int done = 0;
        String name;
        while ((name = parser.nextFieldName()) != null
                && done < type.fields.length
                && name.equals(type.fields[done].name())) {
            parser.nextToken();
            encodeField(type.fields[done++], out, children);
        }
        if (name != null || done < type.fields.length) {
            encodeInAnyOrder(type, done, out, children);
        }
    }

    private void encodeInAnyOrder(Type type, int done, Buffer out, @Nullable List<ChunkAddress> children)
            throws IOException {
        int start = out.size;
        int[][] ranges = new int[type.fields.length][];
        ChunkAddress[] chunks = new ChunkAddress[type.fields.length];
        for (; parser.currentToken() == JsonToken.FIELD_NAME; parser.nextToken()) {
            int index = type.indexOf(parser.currentName());
            if (index < done || ranges[index] != null) {
                throw in.mismatch(index < 0 ? type.name + " has no such field" : "the field comes twice");
            }
            int from = out.size - start;
            parser.nextToken();
            encodeField(type.fields[index], out, children);
            ranges[index] = new int[] {from, out.size - start};
            if (children != null && type.fields[index].storage() != Storage.INLINE) {
                chunks[index] = children.remove(children.size() - 1);
            }
        }
        byte[] unordered = out.cut(start);
        for (int i = done; i < type.fields.length; i++) {
            Field field = type.fields[i];
            if (ranges[i] == null && !(field.hasDefault() && hasKnownDefault(field.type()))) {
                throw in.mismatch("the field " + field.name() + " is missing");
            }
            if (children != null && field.storage() != Storage.INLINE) {
                children.add(ranges[i] != null ? chunks[i] : chunkFields.encodeDefault(field));
            } else if (ranges[i] != null) {
                out.put(unordered, ranges[i][0], ranges[i][1] - ranges[i][0]);
            } else {
                putDefault(field.type(), out);
            }
        }
    }

    private void encodeField(Field field, Buffer out, @Nullable List<ChunkAddress> children) throws IOException {
        if (children != null && field.storage() != Storage.INLINE) {
            children.add(chunkFields.encode(field));
        } else {
            encode(field.type(children != null), out, null);
        }
    }

    /** The standard types' defaults are all zeros in bincode. Those of the user's own types cannot be known. */
    private static boolean hasKnownDefault(Type type) {
        return EnumSet.of(
                        Kind.BOOL,
                        Kind.UNSIGNED,
                        Kind.SIGNED,
                        Kind.FLOAT,
                        Kind.CHAR,
                        Kind.STRING,
                        Kind.OPTION,
                        Kind.LIST,
                        Kind.MAP)
                .contains(type.kind);
    }

    static void putDefault(Type type, Buffer out) throws IOException {
        out.putFixed(0, type.kind == Kind.FLOAT ? type.bytes : 1);
    }
}
