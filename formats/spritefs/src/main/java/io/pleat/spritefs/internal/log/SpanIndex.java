package io.pleat.spritefs.internal.log;

import io.pleat.core.internal.Bytes;
import io.pleat.spritefs.internal.records.Header;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * Finds records by LSN. A stream is divided into spans of whole records, each with a checksum of its own, so that a
 * read is checked without reading a whole batch. The index file is only a cache; each entry is:
 *
 * <pre>
 * u64 end offset | u64 last LSN | u32 CRC32C of the span | u32 flags | u32 CRC32C of this entry
 * </pre>
 */
public final class SpanIndex implements Closeable {
    private static final int SPAN_BYTES = 16 << 10;
    private static final int ENTRY_BYTES = 28;
    private static final int ENDS_BATCH = 1;
    private static final int HAS_DEFINITION = 2;

    /** It has the records after {@code lsnBefore}, up to {@code lastLsn}. */
    public record Span(long start, long end, long lsnBefore, long lastLsn, int crc, int flags) {
        int size() {
            return (int) (end - start);
        }

        boolean hasDefinition() {
            return (flags & HAS_DEFINITION) != 0;
        }
    }

    private final Disk.File file;
    private final List<Span> spans = new ArrayList<>();
    private int saved;

    // The span that is still open.
    private final CRC32C crc = new CRC32C();
    private long start;
    private long end;
    private long lsnBefore;
    private long lsn;
    private int flags;

    public SpanIndex(Disk.File file) {
        this.file = file;
    }

    /** Takes the file's entries up to the last that ends a batch, if that one's span is really in the stream. */
    public void load(Mirrors mirrors) throws IOException {
        byte[] entries = new byte[(int) Math.min(file.size(), Bytes.MAX_ARRAY)];
        file.read(0, entries, 0, entries.length);
        Span last = new Span(0, 0, 0, 0, 0, ENDS_BATCH);
        for (int at = 0;
                at + ENTRY_BYTES <= entries.length
                        && Bytes.crc32c(entries, at, ENTRY_BYTES - 4) == Bytes.getInt(entries, at + 24);
                at += ENTRY_BYTES) {
            last = new Span(
                    last.end,
                    Bytes.getLong(entries, at),
                    last.lastLsn,
                    Bytes.getLong(entries, at + 8),
                    Bytes.getInt(entries, at + 16),
                    Bytes.getInt(entries, at + 20));
            spans.add(last);
            saved = (last.flags & ENDS_BATCH) != 0 ? spans.size() : saved;
        }
        if (saved > 0 && !isInEveryCopy(spans.get(saved - 1), mirrors)) {
            saved = 0;
        }
        spans.subList(saved, spans.size()).clear();
        start = saved == 0 ? 0 : spans.get(saved - 1).end;
        lsnBefore = saved == 0 ? 0 : spans.get(saved - 1).lastLsn;
        end = start;
        lsn = lsnBefore;
    }

    public long end() {
        return end;
    }

    public long lastLsn() {
        return lsn;
    }

    public Span open() {
        return new Span(start, end, lsnBefore, lsn, (int) crc.getValue(), flags);
    }

    public List<Span> all() {
        return Stream.concat(spans.stream(), Stream.of(open())).toList();
    }

    public Span find(long wanted) {
        int low = 0;
        for (int high = spans.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (spans.get(middle).lastLsn >= wanted) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low < spans.size() ? spans.get(low) : open();
    }

    /** Starts a record, whose bytes go to {@link #add}. Returns whether that has closed the span before it. */
    public boolean begin(Header header) {
        boolean full = end > start && end - start + header.bodyBytes() > 2 * SPAN_BYTES;
        if (full) {
            closeSpan();
        }
        lsn += header.takesLsn() ? 1 : 0;
        flags |= header.isDefinition() ? HAS_DEFINITION : 0;
        return full;
    }

    public void add(byte[] bytes, int from, int length) {
        crc.update(bytes, from, length);
        end += length;
    }

    /** After a batch's mark. Returns whether that has closed the span, which {@code always} makes sure of. */
    public boolean endBatch(boolean always) {
        boolean closing = always || end - start >= SPAN_BYTES;
        if (closing) {
            flags |= ENDS_BATCH;
            closeSpan();
        }
        return closing;
    }

    /** Saves the spans that end by this offset, up to which the stream is on disk. */
    public void save(long durableEnd) throws IOException {
        int count = 0;
        while (saved + count < spans.size() && spans.get(saved + count).end <= durableEnd) {
            count++;
        }
        if (count == 0) {
            return;
        }
        ByteBuffer entries = ByteBuffer.allocate(ENTRY_BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
        for (Span span : spans.subList(saved, saved + count)) {
            entries.putLong(span.end).putLong(span.lastLsn).putInt(span.crc).putInt(span.flags);
            entries.putInt(Bytes.crc32c(entries.array(), entries.position() - (ENTRY_BYTES - 4), ENTRY_BYTES - 4));
        }
        file.write((long) ENTRY_BYTES * saved, entries.array(), 0, entries.capacity());
        saved += count;
    }

    /** Drops from the file what has not been loaded. */
    public void trim() throws IOException {
        file.truncate((long) ENTRY_BYTES * saved);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void closeSpan() {
        spans.add(open());
        start = end;
        lsnBefore = lsn;
        flags = 0;
        crc.reset();
    }

    private static boolean isInEveryCopy(Span span, Mirrors mirrors) throws IOException {
        for (Disk.File copy : mirrors.files) {
            if (span.end - span.start <= 0
                    || span.end - span.start > 2L * Header.MAX_BODY_BYTES
                    || span.end > copy.size()) {
                return false;
            }
        }
        return Bytes.crc32c(mirrors.read(span.start, span.size()), 0, span.size()) == span.crc;
    }
}
