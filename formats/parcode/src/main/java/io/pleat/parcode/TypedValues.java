package io.pleat.parcode;

import io.pleat.parcode.Type.Field;
import io.pleat.parcode.Type.Kind;
import io.pleat.parcode.Type.Storage;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Value} that a chunk holds, given its type. */
final class TypedValues {
    private TypedValues() {}

    static Value ofChunk(Type type, boolean buckets, ChunkNode chunk, Query query) throws IOException {
        if (type.kind == Kind.LIST && type.isNative) {
            return new VecValue(type.item, chunk, query);
        }
        if (buckets) {
            return new MapValue(type, chunk, query);
        }
        return new Inline(type, true, new Cursor(chunk, query), true);
    }

    /** The value of a chunk field, which is the cursor's next child. */
    static Value ofField(Field field, Cursor parent) throws IOException {
        return ofChunk(field.type(), field.storage() == Storage.BUCKETS, parent.child(), parent.query);
    }

    /** The value that starts at a cursor. */
    static Value at(Type type, boolean spread, Cursor start) {
        return new Inline(type, spread, start, false);
    }

    /** A value inside a payload. A struct is looked into field by field, and anything else as JSON text. */
    private record Inline(Type type, boolean spread, Cursor start, boolean fillsChunk) implements Value {
        @Override
        public void write(Buffer out) throws IOException {
            Cursor in = start.copy();
            BincodeDecoder.write(type, spread, in, out);
            checkEnd(in);
        }

        @Override
        public @Nullable Value child(String step) throws IOException {
            if (type.kind != Kind.STRUCT) {
                return text().child(step);
            }
            int index = type.indexOf(step);
            if (index < 0) {
                return null;
            }
            if (fillsChunk) {
                Cursor whole = start.copy();
                BincodeDecoder.skip(type, spread, whole);
                checkEnd(whole);
            }
            Cursor in = start.copy();
            BincodeDecoder.skipFields(type, index, spread, in);
            Field field = type.fields[index];
            try {
                return spread && field.storage() != Storage.INLINE ? ofField(field, in) : at(field.type(), false, in);
            } catch (Misfit e) {
                throw e.under(step);
            }
        }

        @Override
        public long length() throws IOException {
            return type.kind == Kind.STRUCT ? type.fields.length : text().length();
        }

        @Override
        public void writeSlice(long first, long end, Buffer out) throws IOException {
            if (type.kind == Kind.STRUCT) {
                throw Value.notA("an array");
            }
            text().writeSlice(first, end, out);
        }

        @Override
        public void writeKeys(Buffer out) throws IOException {
            if (type.kind != Kind.STRUCT) {
                text().writeKeys(out);
                return;
            }
            out.put('[');
            for (int i = 0; i < type.fields.length; i++) {
                if (i > 0) {
                    out.put(',');
                }
                JsonText.putString(out, type.fields[i].name());
            }
            out.put(']');
        }

        private Value text() throws IOException {
            try (Buffer json = new Buffer(start.query.workspace())) {
                write(json);
                return new TextValue(json.bytes, 0, json.size, start.query);
            }
        }

        private void checkEnd(Cursor in) throws Misfit {
            boolean paddedMap = type.kind == Kind.MAP && in.bytes.length == MapValue.SHORTEST_PLAIN_MAP;
            while (paddedMap && in.position < in.bytes.length && in.bytes[in.position] == 0) {
                in.position++;
            }
            if (fillsChunk) {
                in.expectEnd();
            }
        }
    }
}
