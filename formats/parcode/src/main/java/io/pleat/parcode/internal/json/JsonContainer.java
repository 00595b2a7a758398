package io.pleat.parcode.internal.json;

import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.XxHash64;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.Chunk;
import io.pleat.parcode.internal.chunks.ReadBudget;
import io.pleat.parcode.internal.values.JsonInput;
import io.pleat.parcode.internal.values.JsonText;
import io.pleat.parcode.internal.values.Value;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A sharded array or object of the {@link JsonLayout}. */
public final class JsonContainer implements Value {
    private final Chunk chunk;
    private final ReadBudget budget;
    private final boolean isObject;
    private final int shards;

    private interface ItemWriter {
        void write(JsonShard item, Buffer out) throws IOException;
    }

    JsonContainer(Chunk chunk, ReadBudget budget) throws IOException {
        budget.visit(chunk);
        this.chunk = chunk;
        this.budget = budget;
        this.isObject = chunk.payloadStartsWith(new byte[] {'{'});
        this.shards = chunk.childCount() - (isObject ? 1 : 0);
        if (!(isObject || chunk.payloadStartsWith(new byte[] {'['}))
                || shards < 1
                || chunk.storedBytes() != 1 + (long) Long.BYTES * shards) {
            throw JsonShard.malformed(chunk);
        }
    }

    public static Value rootValue(Chunk root, ReadBudget budget) throws IOException {
        JsonShard shard = new JsonShard(root.child(1), budget);
        shard.next();
        return shard.value(0);
    }

    @Override
    public void write(Buffer out) throws IOException {
        out.put(isObject ? '{' : '[');
        writeItems(0, length(), JsonShard::write, out);
        out.put(isObject ? '}' : ']');
    }

    @Override
    public @Nullable Value child(String step) throws IOException {
        if (isObject) {
            return member(JsonText.quoted(step));
        }
        long index = Value.index(step);
        if (index < 0 || index >= length()) {
            return null;
        }
        int number = shardOf(index);
        JsonShard shard = new JsonShard(chunk.child(number), budget);
        for (long i = itemsBefore(number); i <= index; i++) {
            shard.next();
        }
        return shard.value(0);
    }

    @Override
    public long length() throws IOException {
        return itemsBefore(shards);
    }

    @Override
    public void writeSlice(long start, long end, Buffer out) throws IOException {
        if (isObject) {
            throw Value.notA("an array");
        }
        out.put('[');
        writeItems(start, end, JsonShard::write, out);
        out.put(']');
    }

    @Override
    public void writeKeys(Buffer out) throws IOException {
        if (!isObject) {
            throw Value.notA("an object");
        }
        out.put('[');
        writeItems(0, length(), JsonShard::writeName, out);
        out.put(']');
    }

    private void writeItems(long start, long end, ItemWriter writer, Buffer out) throws IOException {
        budget.enter(JsonInput.MAX_DEPTH);
        int number = shardOf(start);
        for (long index = itemsBefore(number); index < end; number++) {
            long mark = budget.mark();
            long shardEnd = itemsBefore(number + 1);
            JsonShard shard = new JsonShard(chunk.child(number), budget);
            for (; index < Math.min(shardEnd, end); index++) {
                shard.next();
                if (index > start) {
                    out.put(',');
                }
                if (index >= start) {
                    writer.write(shard, out);
                }
            }
            // The counts have no checksum, so they are held against the shards, which do.
            if ((index >= shardEnd && shard.hasNext()) || (index == length() && number != shards - 1)) {
                throw JsonShard.malformed(chunk);
            }
            budget.releaseTo(mark);
        }
        budget.leave();
    }

    /** Of members with the same name, the last counts. */
    private @Nullable Value member(byte[] name) throws IOException {
        long hash = XxHash64.of(name, 0, name.length);
        Chunk index = chunk.child(shards);
        if (Integer.bitCount(index.childCount()) != 1) {
            throw JsonShard.malformed(index);
        }
        Chunk bucket = index.child((int) hash & (index.childCount() - 1));
        byte[] entries = budget.payload(bucket);
        for (int at = JsonLayout.unseal(entries, bucket) - JsonLayout.INDEX_ENTRY_BYTES;
                at >= 0;
                at -= JsonLayout.INDEX_ENTRY_BYTES) {
            if (Bytes.getInt(entries, at) == (int) (hash >>> Integer.SIZE)) {
                Value found = null;
                for (JsonShard shard = new JsonShard(chunk.child(Bytes.getInt(entries, at + Integer.BYTES)), budget);
                        shard.hasNext(); ) {
                    shard.next();
                    found = shard.isNamed(name) ? shard.value(name.length + 1) : found;
                }
                if (found != null) {
                    return found;
                }
            }
        }
        return null;
    }

    private long itemsBefore(int shard) throws IOException {
        long items =
                shard == 0 ? 0 : Bytes.getLong(chunk.readStored(1 + (long) Long.BYTES * (shard - 1), Long.BYTES), 0);
        if (items < shard) {
            throw JsonShard.malformed(chunk);
        }
        return items;
    }

    private int shardOf(long index) throws IOException {
        int low = 0;
        for (int high = shards - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (itemsBefore(middle + 1) > index) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
