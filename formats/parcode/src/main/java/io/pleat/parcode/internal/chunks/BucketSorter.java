package io.pleat.parcode.internal.chunks;

import static java.util.Objects.requireNonNull;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.files.FileRanges;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts records into buckets by hash, however many there are. Past a few MiB they wait in a temporary file, in 256
 * partitions by the hash's lowest byte, and only one partition is in memory at a time.
 */
public final class BucketSorter implements Closeable {
    /** A record is its hash, its length, then its bytes. */
    public static final int HEADER_BYTES = Long.BYTES + Integer.BYTES;

    private static final int PARTITIONS = 256;
    private static final int SPILL_BYTES = 2 << 20;
    private static final int PAGE_BYTES = 16 << 10;

    private final Workspace workspace;
    private final Buffer gathered;
    private final List<Partition> partitions = new ArrayList<>();
    private @Nullable FileChannel file;
    private long fileSize;
    private long records;
    private long bytes;

    /** Takes one bucket: the records at {@code starts[from]} up to {@code starts[to]}, in the order they came. */
    public interface BucketConsumer {
        void accept(int bucket, byte[] records, int[] starts, int from, int to) throws IOException;
    }

    private record Page(long offset, int size) {}

    private record Partition(Buffer unwritten, List<Page> pages) {}

    public BucketSorter(Workspace workspace) {
        this.workspace = workspace;
        this.gathered = new Buffer(workspace);
    }

    public static long hash(byte[] records, int start) {
        return Bytes.getLong(records, start);
    }

    public static int length(byte[] records, int start) {
        return Bytes.getInt(records, start + Long.BYTES);
    }

    public void add(long hash, byte[] record, int from, int length) throws IOException {
        records++;
        bytes += HEADER_BYTES + length;
        place(hash, record, from, length);
        if (gathered.size > SPILL_BYTES) {
            spill();
        }
    }

    /** The power of two that gives buckets of about this size, counting the headers. */
    public int bucketsFor(int bucketBytes) {
        return (int) Long.highestOneBit(Math.max(1, Math.min(Math.min(bytes / bucketBytes, records), 1 << 25)) * 2 - 1);
    }

    /**
     * Gives every bucket once, in no set order. A record's bucket is its hash modulo {@code buckets}, a power of two.
     */
    public void drain(int buckets, BucketConsumer consumer) throws IOException {
        int groups = partitions.isEmpty() ? 1 : Math.min(buckets, PARTITIONS);
        for (int group = 0; group < groups; group++) {
            for (int i = group; i < partitions.size(); i += groups) {
                load(partitions.get(i));
            }
            drainGroup(group, groups, buckets, consumer);
            gathered.size = 0;
        }
    }

    @Override
    public void close() throws IOException {
        gathered.close();
        partitions.forEach(partition -> partition.unwritten.close());
        if (file != null) {
            workspace.release(2L * PAGE_BYTES * PARTITIONS);
            file.close();
        }
    }

    private void place(long hash, byte[] record, int from, int length) throws IOException {
        Partition partition = partitions.isEmpty() ? null : partitions.get((int) hash & (PARTITIONS - 1));
        Buffer target = partition == null ? gathered : partition.unwritten;
        target.putFixed(hash, Long.BYTES);
        target.putFixed(length, Integer.BYTES);
        target.put(record, from, length);
        if (partition != null && target.size >= PAGE_BYTES) {
            FileRanges.tempOutput(requireNonNull(file), fileSize).write(target.bytes, 0, target.size);
            partition.pages.add(new Page(fileSize, target.size));
            fileSize += target.size;
            target.size = 0;
            if (target.bytes.length > 2 * PAGE_BYTES) {
                target.close();
                target.bytes = new byte[PAGE_BYTES];
            }
        }
    }

    private void spill() throws IOException {
        workspace.reserve(2L * PAGE_BYTES * PARTITIONS, "sorting keys");
        file = workspace.tempFile();
        for (int i = 0; i < PARTITIONS; i++) {
            partitions.add(new Partition(new Buffer(workspace), new ArrayList<>()));
        }
        byte[] all = gathered.bytes;
        for (int at = 0; at < gathered.size; at += HEADER_BYTES + length(all, at)) {
            place(hash(all, at), all, at + HEADER_BYTES, length(all, at));
        }
        gathered.size = 0;
    }

    private void load(Partition partition) throws IOException {
        for (Page page : partition.pages) {
            gathered.room(page.size);
            FileRanges.readFully(requireNonNull(file), page.offset, gathered.bytes, gathered.size, page.size);
            gathered.size += page.size;
        }
        gathered.put(partition.unwritten.bytes, 0, partition.unwritten.size);
    }

    /** A counting sort of the records in memory, whose buckets are {@code group} plus multiples of {@code groups}. */
    private void drainGroup(int group, int groups, int buckets, BucketConsumer consumer) throws IOException {
        byte[] all = gathered.bytes;
        int[] ends = new int[buckets / groups + 1];
        for (int at = 0; at < gathered.size; at += HEADER_BYTES + length(all, at)) {
            ends[((int) hash(all, at) & (buckets - 1)) / groups + 1]++;
        }
        for (int i = 1; i < ends.length; i++) {
            ends[i] += ends[i - 1];
        }
        int[] starts = new int[ends[ends.length - 1]];
        for (int at = 0; at < gathered.size; at += HEADER_BYTES + length(all, at)) {
            starts[ends[((int) hash(all, at) & (buckets - 1)) / groups]++] = at;
        }
        for (int i = 0; i < buckets / groups; i++) {
            consumer.accept(group + i * groups, all, starts, i == 0 ? 0 : ends[i - 1], ends[i]);
        }
    }
}
