package io.pleat.parcode.internal.bincode;

import io.pleat.parcode.internal.bincode.Type.Field;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.bincode.Type.Storage;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.Chunk;
import io.pleat.parcode.internal.chunks.ReadBudget;
import io.pleat.parcode.internal.values.JsonText;
import io.pleat.parcode.internal.values.TextValue;
import io.pleat.parcode.internal.values.Value;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Value} that a chunk holds, given its type. */
public final class TypedValues {
    private TypedValues() {}

    public static Value ofChunk(Type type, boolean buckets, Chunk chunk, ReadBudget budget) throws IOException {
        if (type.kind == Kind.LIST && type.isNative) {
            return new VecValue(type.item, chunk, budget);
        }
        if (buckets) {
            return new MapValue(type, chunk, budget);
        }
        return new Inline(type, true, new BincodeCursor(chunk, budget), true);
    }

    /** The value of a chunk field, which is the cursor's next child. */
    static Value ofField(Field field, BincodeCursor parent) throws IOException {
        return ofChunk(field.type(), field.storage() == Storage.BUCKETS, parent.child(), parent.budget);
    }

    /** The value that starts at a cursor. */
    static Value at(Type type, boolean spread, BincodeCursor start) {
        return new Inline(type, spread, start, false);
    }

    /** A value inside a payload. A struct is looked into field by field, and anything else as JSON text. */
    private record Inline(Type type, boolean spread, BincodeCursor start, boolean fillsChunk) implements Value {
        @Override
        public void write(Buffer out) throws IOException {
            BincodeCursor in = start.copy();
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
                BincodeCursor whole = start.copy();
                BincodeDecoder.skip(type, spread, whole);
                checkEnd(whole);
            }
            BincodeCursor in = start.copy();
            BincodeDecoder.skipFields(type, index, spread, in);
            Field field = type.fields[index];
            try {
                return spread && field.storage() != Storage.INLINE
                        ? ofField(field, in)
                        : at(field.type(spread), false, in);
            } catch (SchemaMismatch e) {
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
            try (Buffer json = new Buffer(start.budget.workspace())) {
                write(json);
                return new TextValue(json.bytes, 0, json.size, start.budget);
            }
        }

        private void checkEnd(BincodeCursor in) throws SchemaMismatch {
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
