package io.pleat.dedup.internal.packs;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.pleat.core.FormatException;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobAccess;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.BlobWriter;
import io.pleat.core.store.Segment;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Where the bytes of one segment of a name are. Numbers are big-endian.
 *
 * <pre>
 * manifest  "PLDM" | u32 version | u32 packs | u32 runs | one zstd frame of: each pack, then each run
 * pack      16 bytes of key | u64 size
 * run       u16 pack | u16 first chunk | u16 chunks | u32 plain bytes | u32 times
 * </pre>
 */
public record Manifest(List<BlobId> packs, List<Run> runs) {
    public static final int MAX_PACKS = 1024;
    public static final int MAX_RUNS = 32_768;

    /** The most that one of these takes in memory, while it is read or written too. */
    public static final int MEMORY_BYTES = 5 << 19;

    private static final int VERSION = 1;
    private static final int MAGIC = 0x504c444d;
    private static final int HEADER_BYTES = 4 * Integer.BYTES;
    private static final int RUN_BYTES = 3 * Short.BYTES + 2 * Integer.BYTES;
    private static final int MAX_BYTES = 512 << 10;

    /** Reads the manifest of a segment with this plain size. */
    public static Manifest read(Blob blob, long plainBytes) throws IOException {
        if (blob.size() < HEADER_BYTES) {
            throw corrupt("is cut short");
        }
        byte[] bytes = new byte[(int) Math.min(blob.size(), MAX_BYTES)];
        blob.read(0, bytes, 0, bytes.length);
        ByteBuffer header = ByteBuffer.wrap(bytes);
        if (header.getInt() != MAGIC) {
            throw corrupt("does not begin like one");
        }
        Versions.require("a manifest", header.getInt(), VERSION);
        int packCount = header.getInt();
        int runCount = header.getInt();
        if (packCount < 1 || packCount > MAX_PACKS || runCount < 1 || runCount > MAX_RUNS || blob.size() > MAX_BYTES) {
            throw corrupt("has a size or a count that is out of range");
        }
        ByteBuffer body = unpack(bytes, bodyBytes(packCount, runCount));
        List<BlobId> packs = new ArrayList<>(packCount);
        for (int i = 0; i < packCount; i++) {
            packs.add(BlobId.readFrom(body));
            if (packs.get(i).size() < 1) {
                throw corrupt("lists a pack with no bytes");
            }
        }
        return new Manifest(packs, readRuns(body, runCount, packCount, plainBytes));
    }

    public long plainBytes() {
        return runs.stream().mapToLong(Run::totalBytes).sum();
    }

    public byte[] toBytes() {
        ByteBuffer body = ByteBuffer.allocate(bodyBytes(packs.size(), runs.size()));
        packs.forEach(pack -> pack.writeTo(body));
        for (Run run : runs) {
            body.putChar((char) run.pack()).putChar((char) run.first()).putChar((char) run.count());
            body.putInt(run.bytes()).putInt(run.times());
        }
        byte[] frame = ZstdFrames.frameOf(body.array());
        return ByteBuffer.allocate(HEADER_BYTES + frame.length)
                .putInt(MAGIC)
                .putInt(VERSION)
                .putInt(packs.size())
                .putInt(runs.size())
                .put(frame)
                .array();
    }

    /** Writes it as a blob, and returns the segment that stands for it. */
    public Segment store(BlobAccess blobs) throws IOException {
        try (BlobWriter blob = blobs.create()) {
            blob.write(toBytes());
            return new Segment(blob.finish(), plainBytes(), 0);
        }
    }

    private static int bodyBytes(int packs, int runs) {
        return packs * BlobId.BYTES + runs * RUN_BYTES;
    }

    private static ByteBuffer unpack(byte[] bytes, int size) throws FormatException {
        byte[] body = new byte[size];
        try (ZstdDecompressCtx zstd = new ZstdDecompressCtx()) {
            if (zstd.decompressByteArray(body, 0, size, bytes, HEADER_BYTES, bytes.length - HEADER_BYTES) != size) {
                throw corrupt("is shorter than its counts say");
            }
        } catch (ZstdException e) {
            throw corrupt("cannot be unpacked: " + e.getMessage());
        }
        return ByteBuffer.wrap(body);
    }

    private static List<Run> readRuns(ByteBuffer body, int count, int packs, long plainBytes) throws FormatException {
        List<Run> runs = new ArrayList<>(count);
        long left = plainBytes;
        for (int i = 0; i < count; i++) {
            Run run = new Run(body.getChar(), body.getChar(), body.getChar(), body.getInt(), body.getInt());
            if (run.pack() >= packs
                    || run.count() < 1
                    || run.end() > PackTable.MAX_CHUNKS
                    || run.bytes() < 1
                    || run.times() < 1
                    || run.totalBytes() > left) {
                throw corrupt("has a number that is out of range, in run " + i);
            }
            left -= run.totalBytes();
            runs.add(run);
        }
        if (left > 0) {
            throw corrupt("lists fewer bytes than its segment has");
        }
        return runs;
    }

    private static FormatException corrupt(String what) {
        return new FormatException(FormatException.Reason.CORRUPT, "a manifest " + what);
    }
}
