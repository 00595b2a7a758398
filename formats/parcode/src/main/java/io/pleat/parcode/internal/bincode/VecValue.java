package io.pleat.parcode.internal.bincode;

import io.pleat.core.internal.Bytes;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.Chunk;
import io.pleat.parcode.internal.chunks.ReadBudget;
import io.pleat.parcode.internal.values.Value;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A Vec that is a chunk.
 *
 * <pre>
 * chunk  payload                                                    children
 * Vec    u64 items | a list of (items in a shard, shards like it)   the shards
 * shard  its count | its items, spread                              the items' chunk fields
 * </pre>
 */
final class VecValue implements Value {
    private final Type item;
    private final Chunk chunk;
    private final ReadBudget budget;
    private final long length;

    /** At the count of runs. */
    private final BincodeCursor runs;

    VecValue(Type item, Chunk chunk, ReadBudget budget) throws IOException {
        this.item = item;
        this.chunk = chunk;
        this.budget = budget;
        this.runs = new BincodeCursor(chunk, budget);
        this.length = Bytes.getLong(runs.bytes, runs.take(Long.BYTES));
        BincodeCursor in = runs.copy();
        long items = 0;
        long shards = 0;
        for (long left = in.count(); left > 0 && shards <= chunk.childCount(); left--) {
            long each = in.varint(Integer.BYTES);
            long repeats = in.varint(Integer.BYTES);
            shards += repeats;
            items += each * Math.min(repeats, chunk.childCount());
        }
        if (items != length || length < 0 || shards != chunk.childCount() || in.position != in.bytes.length) {
            throw runs.mismatch("its chunk is not that of a Vec");
        }
    }

    @Override
    public void write(Buffer out) throws IOException {
        writeSlice(0, length, out);
    }

    @Override
    public @Nullable Value child(String step) throws IOException {
        long index = Value.index(step);
        Value[] found = new Value[1];
        if (index >= 0 && index < length) {
            forEachShard(index, index + 1, (shard, first, end, isLast) -> found[0] = TypedValues.at(item, true, shard));
        }
        return found[0];
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void writeSlice(long start, long end, Buffer out) throws IOException {
        long mark = budget.mark();
        out.put('[');
        forEachShard(start, end, (shard, first, stop, toItsEnd) -> {
            BincodeDecoder.writeItems(item, true, first, stop, first > start, shard, out);
            if (toItsEnd) {
                shard.expectEnd();
            }
            budget.releaseTo(mark);
        });
        out.put(']');
    }

    private interface ShardConsumer {
        /** The cursor is at item {@code first}, and the wanted ones end before {@code end}. */
        void accept(BincodeCursor shard, long first, long end, boolean toItsEnd) throws IOException;
    }

    private void forEachShard(long start, long end, ShardConsumer consumer) throws IOException {
        BincodeCursor in = runs.copy();
        long base = 0;
        int firstShard = 0;
        for (long left = in.count(); left > 0 && base < end && start < end; left--) {
            long each = in.varint(Integer.BYTES);
            long repeats = in.varint(Integer.BYTES);
            for (long n = each == 0 ? repeats : Math.max(0, start - base) / each;
                    n < repeats && base + n * each < end;
                    n++) {
                long first = base + n * each;
                BincodeCursor shard = new BincodeCursor(chunk.child(firstShard + (int) n), budget);
                if (shard.count() != each) {
                    throw shard.mismatch("a shard's count differs from its Vec's");
                }
                skip(shard, first, start);
                consumer.accept(shard, Math.max(first, start), Math.min(first + each, end), first + each <= end);
            }
            base += each * repeats;
            firstShard += (int) repeats;
        }
    }

    private void skip(BincodeCursor shard, long first, long end) throws IOException {
        for (long i = first; i < end; i++) {
            try {
                BincodeDecoder.skip(item, true, shard);
            } catch (SchemaMismatch e) {
                throw e.under(i);
            }
        }
    }
}
