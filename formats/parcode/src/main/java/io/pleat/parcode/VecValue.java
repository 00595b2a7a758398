package io.pleat.parcode;

import io.pleat.core.internal.Bytes;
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
    private final ChunkNode chunk;
    private final Query query;
    private final long length;

    /** At the count of runs. */
    private final Cursor runs;

    VecValue(Type item, ChunkNode chunk, Query query) throws IOException {
        this.item = item;
        this.chunk = chunk;
        this.query = query;
        this.runs = new Cursor(chunk, query);
        this.length = Bytes.getLong(runs.bytes, runs.take(Long.BYTES));
        Cursor in = runs.copy();
        long items = 0;
        long shards = 0;
        for (long left = in.count(); left > 0 && shards <= chunk.childCount(); left--) {
            long each = in.varint(Integer.BYTES);
            long repeats = in.varint(Integer.BYTES);
            shards += repeats;
            items += each * Math.min(repeats, chunk.childCount());
        }
        if (items != length || length < 0 || shards != chunk.childCount() || in.position != in.bytes.length) {
            throw runs.misfit("its chunk is not that of a Vec");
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
        long mark = query.mark();
        out.put('[');
        forEachShard(start, end, (shard, first, stop, toItsEnd) -> {
            BincodeDecoder.writeItems(item, true, first, stop, first > start, shard, out);
            if (toItsEnd) {
                shard.expectEnd();
            }
            query.releaseTo(mark);
        });
        out.put(']');
    }

    private interface ShardConsumer {
        /** The cursor is at item {@code first}, and the wanted ones end before {@code end}. */
        void accept(Cursor shard, long first, long end, boolean toItsEnd) throws IOException;
    }

    private void forEachShard(long start, long end, ShardConsumer consumer) throws IOException {
        Cursor in = runs.copy();
        long base = 0;
        int firstShard = 0;
        for (long left = in.count(); left > 0 && base < end && start < end; left--) {
            long each = in.varint(Integer.BYTES);
            long repeats = in.varint(Integer.BYTES);
            for (long n = each == 0 ? repeats : Math.max(0, start - base) / each;
                    n < repeats && base + n * each < end;
                    n++) {
                long first = base + n * each;
                Cursor shard = new Cursor(chunk.child(firstShard + (int) n), query);
                if (shard.count() != each) {
                    throw shard.misfit("a shard's count differs from its Vec's");
                }
                skip(shard, first, start);
                consumer.accept(shard, Math.max(first, start), Math.min(first + each, end), first + each <= end);
            }
            base += each * repeats;
            firstShard += (int) repeats;
        }
    }

    private void skip(Cursor shard, long first, long end) throws IOException {
        for (long i = first; i < end; i++) {
            try {
                BincodeDecoder.skip(item, true, shard);
            } catch (Misfit e) {
                throw e.under(i);
            }
        }
    }
}
