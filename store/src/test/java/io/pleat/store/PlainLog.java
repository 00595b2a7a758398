package io.pleat.store;

import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.internal.XxHash64;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.BlobWriter;
import io.pleat.core.store.Content;
import io.pleat.core.store.Draft;
import io.pleat.core.store.Part;
import io.pleat.core.store.Segment;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.store.Upkeep;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;

/** The simplest format that uses all that a store offers: bytes as they are, in rows, and in blobs that names share. */
final class PlainLog implements StoredFormat, Format {
    private static final FormatInfo INFO = new FormatInfo(
            "plain", ".txt", false, List.of(), List.of(), List.of(), List.of(), FormatInfo.Fallback.TEXT);
    private static final int SEGMENT_BYTES = 12 << 20;

    @Override
    public FormatInfo info() {
        return INFO;
    }

    @Override
    public boolean isLog() {
        return true;
    }

    @Override
    public boolean canAppend() {
        return true;
    }

    @Override
    public void put(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        for (byte[] piece = plain.readNBytes(SEGMENT_BYTES);
                piece.length > 0;
                piece = plain.readNBytes(SEGMENT_BYTES)) {
            draft.add(new Segment(shareOrWrite(piece, draft), piece.length, 0));
        }
    }

    @Override
    public void putPacked(InputStream packed, Draft draft, Workspace workspace) throws IOException {
        put(afterMagic(packed), draft, workspace);
    }

    @Override
    public void append(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        for (byte[] row = plain.readNBytes(25_000); row.length > 0; row = plain.readNBytes(25_000)) {
            draft.addRow(row, row.length, 0);
        }
    }

    /** Any number of last lines is none. */
    @Override
    public void read(Content content, Selection selection, OutputStream out, Workspace workspace) throws IOException {
        if (selection instanceof Selection.Range range) {
            copy(content, range.offset(), range.offset() + range.length(), out);
        } else if (selection instanceof Selection.Packed) {
            out.write('P');
            copy(content, content.start(), content.end(), out);
        }
    }

    @Override
    public void seal(Content content, boolean all, Upkeep upkeep, Workspace workspace) throws IOException {
        long from = content.journalStart().orElse(content.end());
        if (from < content.end()) {
            try (BlobWriter blob = upkeep.create()) {
                copy(content, from, content.end(), blob);
                upkeep.replace(content, from, new Segment(blob.finish(), content.end() - from, 0), Set.of(), Set.of());
            }
        }
    }

    @Override
    public void compress(InputStream plain, OutputStream packed, Options options, Workspace workspace)
            throws IOException {
        packed.write('P');
        plain.transferTo(packed);
    }

    @Override
    public void decompress(InputStream packed, OutputStream plain, Workspace workspace) throws IOException {
        afterMagic(packed).transferTo(plain);
    }

    @Override
    public Report inspect(InputStream packed, Workspace workspace) {
        throw new UnsupportedOperationException();
    }

    private static InputStream afterMagic(InputStream packed) throws IOException {
        if (packed.read() != 'P') {
            throw new FormatException(FormatException.Reason.UNKNOWN_FORMAT, "no magic");
        }
        return packed;
    }

    private static BlobId shareOrWrite(byte[] bytes, Draft draft) throws IOException {
        long[] hash = {XxHash64.of(bytes, 0, bytes.length)};
        for (BlobId found : draft.find(hash)) {
            if (draft.pin(found)) {
                return found;
            }
        }
        try (BlobWriter blob = draft.create()) {
            blob.write(bytes);
            BlobId id = blob.finish();
            draft.index(id, hash);
            return id;
        }
    }

    private static void copy(Content content, long from, long to, OutputStream out) throws IOException {
        for (long at = from; at < to; ) {
            for (Part part : content.parts(at, to)) {
                long length = Math.min(to, part.end()) - at;
                if (length < 100_000) {
                    byte[] few = new byte[(int) length];
                    part.data().read(at - part.offset(), few, 0, few.length);
                    out.write(few);
                } else {
                    try (InputStream many = part.data().open(at - part.offset(), length)) {
                        many.transferTo(out);
                    }
                }
                at += length;
            }
        }
    }
}
