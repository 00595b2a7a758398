package io.pleat.core.internal.compression;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.files.FileRanges;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.HashSet;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** A zstd file with a seek table. Each frame is unpacked into a sparse temporary file when it is first read. */
final class SeekableZstd implements RandomAccess {
    private final FileChannel file;
    private final Workspace workspace;
    private final FileChannel unpacked;

    /** The frames that hold bytes, by the plain offset of their first. */
    private final NavigableMap<Long, Frame> frames = new TreeMap<>();

    private final Set<Frame> ready = new HashSet<>();
    private final long size;

    private record Frame(long packedOffset, long plainOffset, SeekTable.Entry listed) {}

    SeekableZstd(FileChannel file, SeekTable table, Workspace workspace) throws IOException {
        this.file = file;
        this.workspace = workspace;
        this.unpacked = workspace.tempFile();
        long packed = 0;
        long plain = 0;
        for (SeekTable.Entry entry : table.entries()) {
            if (entry.plainSize() > 0) {
                frames.put(plain, new Frame(packed, plain, entry));
            }
            packed += entry.packedSize();
            plain += entry.plainSize();
        }
        this.size = plain;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        for (long at = position; at < position + length; ) {
            Frame frame = requireNonNull(frames.floorEntry(at)).getValue();
            unpack(frame);
            at = frame.plainOffset + frame.listed.plainSize();
        }
        FileRanges.readFully(unpacked, position, into, offset, length);
    }

    private synchronized void unpack(Frame frame) throws IOException {
        if (ready.contains(frame)) {
            return;
        }
        try (ZstdReader reader = ZstdReader.ofOneFrame(file, frame.packedOffset, frame.listed, workspace)) {
            Inputs.copy(reader, FileRanges.tempOutput(unpacked, frame.plainOffset), frame.listed.plainSize());
            if (reader.read() >= 0) {
                throw new FormatException(
                        FormatException.Reason.CORRUPT,
                        "a zstd frame's size differs from the seek table's",
                        frame.packedOffset);
            }
        }
        ready.add(frame);
    }
}
