package io.pleat.dedup.internal.packs;

import io.pleat.core.FormatException;
import io.pleat.core.store.Blob;
import io.pleat.dedup.internal.chunks.Batch;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The table at the end of a pack, without the hashes, which only writers need. Numbers are big-endian. Immutable.
 *
 * <pre>
 * pack     zstd frames | hashes | sizes | frames | trailer
 * hashes   for each chunk: its SHA-256
 * sizes    for each chunk: u16 plain size
 * frames   for each frame: u32 packed size | u32 chunks
 * trailer  u32 chunks | u32 frames | u32 version | "PLDP"
 * </pre>
 */
public final class PackTable {
    public static final int MAX_CHUNKS = 16_384;
    public static final int MAX_PLAIN_BYTES = 32 << 20;

    /** The most that one of these takes in memory. */
    public static final int MEMORY_BYTES = 80 << 10;

    static final int MAX_FRAMES = 256;
    static final int VERSION = 1;
    static final int MAGIC = 0x504c4450;
    static final int FRAME_ENTRY_BYTES = 2 * Integer.BYTES;
    static final int TRAILER_BYTES = 4 * Integer.BYTES;

    private static final int MAX_TAIL_BYTES = MAX_CHUNKS * Short.BYTES + MAX_FRAMES * FRAME_ENTRY_BYTES + TRAILER_BYTES;

    /** Where each chunk starts among the pack's plain bytes, and where the last one ends. */
    private final int[] starts;

    private final Frame[] frames;

    private PackTable(int[] starts, Frame[] frames) {
        this.starts = starts;
        this.frames = frames;
    }

    /** Takes one read, of the pack's last pages. */
    public static PackTable read(Blob pack) throws IOException {
        byte[] bytes = new byte[(int) Math.min(pack.size(), MAX_TAIL_BYTES)];
        pack.read(pack.size() - bytes.length, bytes, 0, bytes.length);
        ByteBuffer tail = ByteBuffer.wrap(bytes);
        int trailer = bytes.length - TRAILER_BYTES;
        if (trailer < 0 || tail.getInt(bytes.length - Integer.BYTES) != MAGIC) {
            throw corrupt("is missing", pack);
        }
        int chunks = tail.position(trailer).getInt();
        int frames = tail.getInt();
        Versions.require("a pack", tail.getInt(), VERSION);
        if (chunks < 1 || chunks > MAX_CHUNKS || frames < 1 || frames > MAX_FRAMES) {
            throw corrupt("has a count that is out of range", pack);
        }
        int listBytes = chunks * Short.BYTES + frames * FRAME_ENTRY_BYTES;
        long framesEnd = pack.size() - TRAILER_BYTES - listBytes - (long) chunks * Batch.HASH_BYTES;
        if (framesEnd < 0) {
            throw corrupt("is longer than the pack", pack);
        }
        int[] starts = readStarts(tail.position(trailer - listBytes), chunks, pack);
        PackTable table = new PackTable(starts, readFrames(tail, frames, starts, pack));
        if (table.framesEnd() != framesEnd || table.frames[frames - 1].plainEnd() != starts[chunks]) {
            throw corrupt("does not add up to the pack", pack);
        }
        return table;
    }

    /** The SHA-256 of each chunk, end to end. */
    public byte[] readHashes(Blob pack) throws IOException {
        byte[] hashes = new byte[chunks() * Batch.HASH_BYTES];
        pack.read(framesEnd(), hashes, 0, hashes.length);
        return hashes;
    }

    public int chunks() {
        return starts.length - 1;
    }

    /** Where a chunk starts among the pack's plain bytes. For {@link #chunks}, that is their size. */
    public int start(int chunk) {
        return starts[chunk];
    }

    public int size(int chunk) {
        return starts[chunk + 1] - starts[chunk];
    }

    /** The size of all frames together. */
    public int framesEnd() {
        return frames[frames.length - 1].end();
    }

    /** The frame that holds a plain byte. */
    public Frame frameAt(int plainOffset) {
        int low = 0;
        for (int high = frames.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (frames[middle].plainEnd() > plainOffset) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return frames[low];
    }

    /** Fails unless the pack has the run's chunks, and they have the run's size. */
    public void check(Run run) throws FormatException {
        if (run.end() > chunks() || starts[run.end()] - starts[run.first()] != run.bytes()) {
            throw new FormatException(FormatException.Reason.CORRUPT, "a manifest's run does not fit its pack");
        }
    }

    private static int[] readStarts(ByteBuffer tail, int chunks, Blob pack) throws FormatException {
        int[] starts = new int[chunks + 1];
        for (int chunk = 0; chunk < chunks; chunk++) {
            starts[chunk + 1] = starts[chunk] + tail.getChar();
            if (starts[chunk + 1] == starts[chunk] || starts[chunk + 1] > MAX_PLAIN_BYTES) {
                throw corrupt("has a chunk whose size is out of range", pack);
            }
        }
        return starts;
    }

    private static Frame[] readFrames(ByteBuffer tail, int count, int[] starts, Blob pack) throws FormatException {
        Frame[] frames = new Frame[count];
        int position = 0;
        int first = 0;
        for (int i = 0; i < count; i++) {
            int packedBytes = tail.getInt();
            int chunks = tail.getInt();
            if (packedBytes < 1
                    || packedBytes > Frame.MAX_PACKED_BYTES
                    || chunks < 1
                    || chunks >= starts.length - first
                    || starts[first + chunks] - starts[first] > Frame.MAX_PLAIN_BYTES) {
                throw corrupt("has a frame whose size is out of range", pack);
            }
            frames[i] = new Frame(position, packedBytes, starts[first], starts[first + chunks] - starts[first]);
            position += packedBytes;
            first += chunks;
        }
        return frames;
    }

    private static FormatException corrupt(String what, Blob pack) {
        return new FormatException(
                FormatException.Reason.CORRUPT, "a pack's table " + what, Math.max(0, pack.size() - TRAILER_BYTES));
    }
}
