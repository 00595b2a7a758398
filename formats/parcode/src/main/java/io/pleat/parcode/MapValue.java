package io.pleat.parcode;

import io.pleat.core.internal.Bytes;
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
    private final ChunkNode chunk;
    private final Query query;

    private interface EntryWriter {
        void write(Cursor entry, Buffer out) throws IOException;
    }

    MapValue(Type type, ChunkNode chunk, Query query) throws IOException {
        this.type = type;
        this.chunk = chunk;
        this.query = query;
        Cursor in = new Cursor(chunk, query);
        if (in.bytes.length != Integer.BYTES || Bytes.getInt(in.bytes, 0) != chunk.childCount()) {
            throw in.misfit("its chunk is not that of a map in buckets");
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
        try (Buffer key = new Buffer(query.workspace())) {
            if (chunk.childCount() == 0 || !Keys.put(type.key, step, key)) {
                return null;
            }
            long hash = Keys.hash(type.key, step);
            Cursor bucket = new Cursor(chunk.child((int) Long.remainderUnsigned(hash, chunk.childCount())), query);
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
    }

    /** No chunk holds the total, so this reads the start of each bucket, or all of a compressed one. */
    @Override
    public long length() throws IOException {
        long total = 0;
        long mark = query.mark();
        for (int i = 0; i < chunk.childCount(); i++) {
            ChunkNode bucket = chunk.child(i);
            boolean direct = bucket.compression() == Compression.NONE && bucket.storedBytes() >= BUCKET_HEADER_BYTES;
            total += direct
                    ? Bytes.getUnsignedInt(bucket.readStored(0, Integer.BYTES), 0)
                    : enter(new Cursor(bucket, query));
            query.releaseTo(mark);
        }
        return total;
    }

    private void writeEntries(EntryWriter writer, Buffer out) throws IOException {
        long mark = query.mark();
        boolean first = true;
        for (int number = 0; number < chunk.childCount(); number++) {
            Cursor bucket = new Cursor(chunk.child(number), query);
            int count = enter(bucket);
            int data = bucket.position;
            for (int i = 0; i < count; i++) {
                if (!first) {
                    out.put(',');
                }
                first = false;
                writer.write(bucket, out);
                if (bucket.position != (i + 1 < count ? data + offset(bucket, count, i + 1) : bucket.bytes.length)) {
                    throw bucket.misfit("an entry does not end where its bucket says");
                }
            }
            query.releaseTo(mark);
        }
    }

    /** Moves to a bucket's first entry. Returns how many it has. */
    private static int enter(Cursor bucket) throws Misfit {
        if (bucket.bytes.length == 0) {
            return 0;
        }
        long count = Bytes.getUnsignedInt(bucket.bytes, bucket.take(BUCKET_HEADER_BYTES));
        bucket.take((Long.BYTES + Integer.BYTES) * count);
        return (int) count;
    }

    private static long offset(Cursor bucket, int count, int entry) {
        return Bytes.getUnsignedInt(bucket.bytes, BUCKET_HEADER_BYTES + Long.BYTES * count + Integer.BYTES * entry);
    }
}
