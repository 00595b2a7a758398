package io.pleat.parcode.internal.bincode;

import io.pleat.core.internal.Bytes;
import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.Chunk;
import io.pleat.parcode.internal.chunks.ReadBudget;
import io.pleat.parcode.internal.values.Value;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A HashMap in buckets.
 *
 * <pre>
 * chunk   payload                                                                    children
 * map     u32 buckets                                                                the buckets
 * bucket  u32 n | u32 0 | n u64 hashes | n u32 offsets | n keys and whole values     the values' chunk fields again
 * </pre>
 *
 * An empty bucket has an empty payload.
 */
final class MapValue implements Value {
    /** The crate takes a shorter chunk for an empty map, so a map that is one bincode value is padded to this. */
    static final int SHORTEST_PLAIN_MAP = 4;

    static final int BUCKET_HEADER_BYTES = 8;

    private final Type type;
    private final Chunk chunk;
    private final ReadBudget budget;

    private interface EntryWriter {
        void write(BincodeCursor entry, Buffer out) throws IOException;
    }

    MapValue(Type type, Chunk chunk, ReadBudget budget) throws IOException {
        this.type = type;
        this.chunk = chunk;
        this.budget = budget;
        BincodeCursor in = new BincodeCursor(chunk, budget);
        if (in.bytes.length != Integer.BYTES || Bytes.getInt(in.bytes, 0) != chunk.childCount()) {
            throw in.mismatch("its chunk is not that of a map in buckets");
        }
    }

    @Override
    public void write(Buffer out) throws IOException {
        out.put('{');
        writeEntries((entry, text) -> BincodeDecoder.writeEntry(type, entry, text), out);
        out.put('}');
    }

    @Override
    public void writeKeys(Buffer out) throws IOException {
        out.put('[');
        writeEntries(
                (entry, text) -> {
                    BincodeDecoder.writeKey(type.key, entry, text);
                    BincodeDecoder.skip(type.item, false, entry);
                },
                out);
        out.put(']');
    }

    @Override
    public @Nullable Value child(String step) throws IOException {
        try (Buffer key = new Buffer(budget.workspace())) {
            if (chunk.childCount() == 0 || !MapKeys.put(type.key, step, key)) {
                return null;
            }
            for (long hash : MapKeys.hashes(type.key, step)) {
                Value value = find(key, hash);
                if (value != null) {
                    return value;
                }
            }
            return null;
        }
    }

    private @Nullable Value find(Buffer key, long hash) throws IOException {
        BincodeCursor bucket =
                new BincodeCursor(chunk.child((int) Long.remainderUnsigned(hash, chunk.childCount())), budget);
        int count = enter(bucket);
        int data = bucket.position;
        for (int i = 0; i < count; i++) {
            if (Bytes.getLong(bucket.bytes, BUCKET_HEADER_BYTES + Long.BYTES * i) == hash) {
                bucket.position = data;
                bucket.take(offset(bucket, count, i));
                int at = bucket.position;
                BincodeDecoder.skip(type.key, false, bucket);
                if (Arrays.equals(bucket.bytes, at, bucket.position, key.bytes, 0, key.size)) {
                    return TypedValues.at(type.item, false, bucket);
                }
            }
        }
        return null;
    }

    /** No chunk holds the total, so this reads the start of each bucket, or all of a compressed one. */
    @Override
    public long length() throws IOException {
        long total = 0;
        long mark = budget.mark();
        for (int i = 0; i < chunk.childCount(); i++) {
            Chunk bucket = chunk.child(i);
            boolean direct = bucket.compression() == Compression.NONE && bucket.storedBytes() >= BUCKET_HEADER_BYTES;
            total += direct
                    ? Bytes.getUnsignedInt(bucket.readStored(0, Integer.BYTES), 0)
                    : enter(new BincodeCursor(bucket, budget));
            budget.releaseTo(mark);
        }
        return total;
    }

    private void writeEntries(EntryWriter writer, Buffer out) throws IOException {
        long mark = budget.mark();
        boolean first = true;
        for (int number = 0; number < chunk.childCount(); number++) {
            BincodeCursor bucket = new BincodeCursor(chunk.child(number), budget);
            int count = enter(bucket);
            int data = bucket.position;
            for (int i = 0; i < count; i++) {
                if (!first) {
                    out.put(',');
                }
                first = false;
                writer.write(bucket, out);
                if (bucket.position != (i + 1 < count ? data + offset(bucket, count, i + 1) : bucket.bytes.length)) {
                    throw bucket.mismatch("an entry does not end where its bucket says");
                }
            }
            budget.releaseTo(mark);
        }
    }

    /** Moves to a bucket's first entry. Returns how many it has. */
    private static int enter(BincodeCursor bucket) throws SchemaMismatch {
        if (bucket.bytes.length == 0) {
            return 0;
        }
        long count = Bytes.getUnsignedInt(bucket.bytes, bucket.take(BUCKET_HEADER_BYTES));
        bucket.take((Long.BYTES + Integer.BYTES) * count);
        return (int) count;
    }

    private static long offset(BincodeCursor bucket, int count, int entry) {
        return Bytes.getUnsignedInt(bucket.bytes, BUCKET_HEADER_BYTES + Long.BYTES * count + Integer.BYTES * entry);
    }
}
