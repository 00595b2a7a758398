package io.pleat.store.internal.engine;

import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.Content;
import io.pleat.core.store.Part;
import io.pleat.core.store.Segment;
import io.pleat.store.internal.catalog.NameRow;
import io.pleat.store.internal.catalog.Parts;
import io.pleat.store.internal.catalog.StoredPart;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.OptionalLong;

/** A name's row, through which its parts are read. */
record StoredContent(Backend backend, NameRow row) implements Content {
    @Override
    public long start() {
        return row.start();
    }

    @Override
    public long end() {
        return row.end();
    }

    @Override
    public long firstItem() {
        return row.firstItem();
    }

    @Override
    public long endItem() {
        return row.endItem();
    }

    @Override
    public Level level() {
        return row.traits().level();
    }

    @Override
    public OptionalLong journalStart() throws IOException {
        return backend.catalog()
                .read(sql -> Parts.journalStart(sql, row.id(), 0))
                .filter(start -> start < end())
                .map(OptionalLong::of)
                .orElse(OptionalLong.empty());
    }

    @Override
    public List<Part> parts(long from, long to) throws IOException {
        if (from >= to) {
            return List.of();
        }
        List<StoredPart.Placed> parts = backend.catalog().read(sql -> Parts.from(sql, row.id(), from, to));
        if (parts.isEmpty()) {
            throw new FormatException(FormatException.Reason.DATA_LOSS, "a part is missing from the catalog", from);
        }
        return parts.stream().map(this::toPart).toList();
    }

    @Override
    public Part segmentWithItem(long item) throws IOException {
        return toPart(backend.catalog()
                .read(sql -> Parts.segmentWithItem(sql, row.id(), item))
                .orElseThrow(() -> new FormatException(
                        FormatException.Reason.DATA_LOSS,
                        "the segment with item " + item + " is missing from the catalog")));
    }

    @Override
    public Blob open(BlobId blob) {
        return backend.reader().open(blob);
    }

    private Part toPart(StoredPart.Placed placed) {
        StoredPart part = placed.part();
        Segment segment = part.segment();
        Blob data = segment == null ? new RowData(part.data()) : open(segment.blob());
        return new Part(placed.offset(), part.size(), placed.firstItem(), part.items(), data, segment);
    }

    /** A journal row's bytes, which were checked as they were read. */
    private static final class RowData implements Blob {
        private final byte[] bytes;

        RowData(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public long size() {
            return bytes.length;
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            if (position < 0 || position > bytes.length - length) {
                throw new FormatException(FormatException.Reason.DATA_LOSS, "a journal row is too short");
            }
            System.arraycopy(bytes, (int) position, into, offset, length);
        }

        @Override
        public InputStream open(long position, long length) {
            return new ByteArrayInputStream(bytes, Math.toIntExact(position), Math.toIntExact(length));
        }
    }
}
