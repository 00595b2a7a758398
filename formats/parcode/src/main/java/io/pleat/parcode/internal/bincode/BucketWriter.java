package io.pleat.parcode.internal.bincode;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.chunks.BucketSorter;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.Chunk;
import io.pleat.parcode.internal.chunks.ChunkAddress;
import io.pleat.parcode.internal.chunks.TreeWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects a map's entries, then writes its buckets. {@link MapValue} shows their layout. */
final class BucketWriter implements Closeable {
    /**
     * Far smaller than the crate's, because a lookup reads and restores a whole bucket. It takes any number of them.
     */
    private static final int BUCKET_BYTES = 2 << 10;

    private final TreeWriter writer;
    private final Workspace workspace;
    private final BucketSorter entries;
    private final Buffer payload;

    /** What follows each entry while it waits: its children's places, and the length of its key. */
    private final int extraBytes;

    BucketWriter(TreeWriter writer, int childrenEach, Workspace workspace) {
        this.writer = writer;
        this.workspace = workspace;
        this.entries = new BucketSorter(workspace);
        this.payload = new Buffer(workspace);
        this.extraBytes = Chunk.REFERENCE_BYTES * childrenEach + Integer.BYTES;
    }

    /** Takes all that is in {@code entry}: a key and its value. */
    void add(long hash, int keyBytes, Buffer entry, List<ChunkAddress> children) throws IOException {
        if (!children.isEmpty()) {
            writer.settle();
        }
        for (ChunkAddress child : children) {
            entry.putFixed(child.offset, Long.BYTES);
            entry.putFixed(child.length, Long.BYTES);
        }
        entry.putFixed(keyBytes, Integer.BYTES);
        entries.add(hash, entry.bytes, 0, entry.size);
        entry.size = 0;
    }

    /** Even an empty map gets a bucket: the crate's lazy lookup divides by their number. */
    ChunkAddress finish(Compression compression) throws IOException {
        int count = entries.bucketsFor(BUCKET_BYTES);
        workspace.reserve(64L * count, "the list of buckets");
        ChunkAddress[] buckets = new ChunkAddress[count];
        entries.drain(
                count,
                (bucket, records, starts, from, to) ->
                        buckets[bucket] = write(records, lastOfEachKey(records, starts, from, to), compression));
        workspace.release(64L * count);
        payload.putFixed(count, Integer.BYTES);
        return writer.write(payload.cut(0), Compression.NONE, Arrays.asList(buckets));
    }

    @Override
    public void close() throws IOException {
        payload.close();
        entries.close();
    }

    private ChunkAddress write(byte[] records, int[] starts, Compression compression) throws IOException {
        List<ChunkAddress> children = new ArrayList<>();
        if (starts.length > 0) {
            payload.putFixed(starts.length, MapValue.BUCKET_HEADER_BYTES);
        }
        for (int start : starts) {
            payload.putFixed(BucketSorter.hash(records, start), Long.BYTES);
        }
        int offset = 0;
        for (int start : starts) {
            payload.putFixed(offset, Integer.BYTES);
            offset += BucketSorter.length(records, start) - extraBytes;
        }
        for (int start : starts) {
            int length = BucketSorter.length(records, start) - extraBytes;
            payload.put(records, start + BucketSorter.HEADER_BYTES, length);
            for (int at = 0; at < extraBytes - Integer.BYTES; at += Chunk.REFERENCE_BYTES) {
                int reference = start + BucketSorter.HEADER_BYTES + length + at;
                children.add(new ChunkAddress(
                        Bytes.getLong(records, reference), Bytes.getLong(records, reference + Long.BYTES)));
            }
        }
        return writer.write(payload.cut(0), compression, children);
    }

    /** Of entries with the same key the last counts, as in serde. The crate's lookup would find the first. */
    private static int[] lastOfEachKey(byte[] records, int[] starts, int from, int to) {
        int[] all = Arrays.copyOfRange(starts, from, to);
        long[] hashes = new long[all.length];
        Arrays.setAll(hashes, i -> BucketSorter.hash(records, all[i]));
        Arrays.sort(hashes);
        for (int i = 1; i < hashes.length; i++) {
            if (hashes[i] == hashes[i - 1]) {
                Map<ByteBuffer, Integer> byKey = new LinkedHashMap<>();
                for (int start : all) {
                    int entry = start + BucketSorter.HEADER_BYTES;
                    int keyBytes = Bytes.getInt(records, entry + BucketSorter.length(records, start) - Integer.BYTES);
                    byKey.put(ByteBuffer.wrap(records, entry, keyBytes), start);
                }
                return byKey.values().stream().mapToInt(Integer::intValue).toArray();
            }
        }
        return all;
    }
}
