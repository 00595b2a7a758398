package io.pleat.core.internal;

import io.pleat.core.Workspace;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The sizes of an envelope's frames, in zstd's seekable format. It is a skippable frame at the end of the file:
 *
 * <pre>
 * 5e 2a 4d 18 | u32 length | (u32 packed size, u32 plain size) for each frame | u32 frames | 00 | b1 ea 92 8f
 * </pre>
 */
public final class SeekTable {
    static final int FRAME_MAGIC = 0x184d2a5e;
    static final int FOOTER_MAGIC = 0x8f92eab1;
    static final int HEADER_BYTES = 8;
    static final int ENTRY_BYTES = 8;
    static final int FOOTER_BYTES = 9;

    private final List<Entry> entries = new ArrayList<>();

    record Entry(long packedSize, long plainSize) {}

    /** Reads the table at the end of a file, if there is one and it accounts for all of the file. */
    static Optional<SeekTable> read(FileChannel file, Workspace workspace) throws IOException {
        long size = file.size();
        byte[] footer = FileRanges.input(file, Math.max(0, size - FOOTER_BYTES)).readNBytes(FOOTER_BYTES);
        if (footer.length < FOOTER_BYTES || Bytes.getInt(footer, 5) != FOOTER_MAGIC) {
            return Optional.empty();
        }
        long count = Bytes.getUnsignedInt(footer, 0);
        // Other writers may put a checksum in each entry.
        byte[] entry = new byte[ENTRY_BYTES + (footer[4] < 0 ? Integer.BYTES : 0)];
        long start = size - FOOTER_BYTES - count * entry.length;
        if (start < HEADER_BYTES) {
            return Optional.empty();
        }
        workspace.reserve(count * 200, "a seek table");
        SeekTable table = new SeekTable();
        InputStream in = new BufferedInputStream(FileRanges.input(file, start));
        for (long i = 0; i < count; i++) {
            in.readNBytes(entry, 0, entry.length);
            table.add(Bytes.getUnsignedInt(entry, 0), Bytes.getUnsignedInt(entry, Integer.BYTES));
        }
        return table.entries.stream().mapToLong(Entry::packedSize).sum() == start - HEADER_BYTES
                ? Optional.of(table)
                : Optional.empty();
    }

    List<Entry> entries() {
        return entries;
    }

    public void add(long packedSize, long plainSize) {
        entries.add(new Entry(packedSize, plainSize));
    }

    public void addAll(SeekTable later) {
        entries.addAll(later.entries);
    }

    /** Drops the frames at the end that hold nothing, such as an earlier table. Returns where the others end. */
    public long dropEmptyTail() {
        while (!entries.isEmpty() && entries.get(entries.size() - 1).plainSize == 0) {
            entries.remove(entries.size() - 1);
        }
        return entries.stream().mapToLong(Entry::packedSize).sum();
    }

    public boolean beginsWith(long packedSize, long plainSize) {
        return !entries.isEmpty() && entries.get(0).equals(new Entry(packedSize, plainSize));
    }

    public long plainSize() {
        return entries.stream().mapToLong(Entry::plainSize).sum();
    }

    /** Whether every size fits the format's 32 bits. Another program's frames may not. */
    public boolean isWritable() {
        return entries.stream().allMatch(entry -> (entry.packedSize | entry.plainSize) >>> Integer.SIZE == 0);
    }

    public byte[] toBytes() {
        int length = entries.size() * ENTRY_BYTES + FOOTER_BYTES;
        ByteBuffer table = ByteBuffer.allocate(HEADER_BYTES + length).order(ByteOrder.LITTLE_ENDIAN);
        table.putInt(FRAME_MAGIC).putInt(length);
        entries.forEach(entry -> table.putInt((int) entry.packedSize).putInt((int) entry.plainSize));
        return table.putInt(entries.size()).put((byte) 0).putInt(FOOTER_MAGIC).array();
    }
}
