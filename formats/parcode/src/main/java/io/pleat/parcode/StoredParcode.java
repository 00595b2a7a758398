package io.pleat.parcode;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.internal.MeteredOutput;
import io.pleat.core.internal.SliceOutput;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.BlobWriter;
import io.pleat.core.store.Content;
import io.pleat.core.store.Draft;
import io.pleat.core.store.Segment;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.parcode.internal.chunks.ChunkFile;
import io.pleat.parcode.internal.json.JsonLayout;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/**
 * Keeps a name as one bare parcode file in one blob, of which a question reads only the chunks on its way. The name's
 * plain bytes are the file's value, as compact JSON and a line feed. A file with a schema has none that the store can
 * give: it counts as the size of its payloads, and is read through {@link ParcodeFile#open(Content, Workspace)}.
 */
public final class StoredParcode implements StoredFormat {
    private final ParcodeFormat codec = new ParcodeFormat();

    public StoredParcode() {}

    @Override
    public FormatInfo info() {
        return codec.info();
    }

    @Override
    public void put(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        try (BlobWriter blob = draft.create()) {
            codec.compress(plain, blob, new Options(draft.level(), false), workspace);
            BlobId id = blob.finish();
            draft.add(new Segment(id, JsonLayout.jsonBytes(ChunkFile.open(draft.open(id), workspace)), 0));
        }
    }

    /** The file is checked first, so that a fault that it came with is never taken for damage to the store. */
    @Override
    public void putPacked(InputStream packed, Draft draft, Workspace workspace) throws IOException {
        ParcodeFile file = ParcodeFile.open(packed, workspace);
        long plainBytes = JsonLayout.isSelfDescribing(file.chunks) ? checkJson(file) : checkPayloads(file);
        try (BlobWriter blob = draft.create()) {
            file.chunks.copyTo(blob);
            draft.add(new Segment(blob.finish(), Math.max(1, plainBytes), 0));
        }
    }

    @Override
    public void read(Content content, Selection selection, OutputStream out, Workspace workspace) throws IOException {
        if (selection instanceof Selection.Packed) {
            try (InputStream file = ParcodeFile.blobOf(content).open()) {
                file.transferTo(out);
            }
        } else if (selection instanceof Selection.Pointer path) {
            writeLine(Document.of(ParcodeFile.open(content, workspace)), path.pointer(), out);
        } else if (selection instanceof Selection.Range range) {
            writeRange(Document.of(ParcodeFile.open(content, workspace)), range, out);
        } else {
            throw unsupported(selection);
        }
    }

    private static long checkJson(ParcodeFile file) throws IOException {
        MeteredOutput json = new MeteredOutput(OutputStream.nullOutputStream());
        file.walk(List.of(), Integer.MAX_VALUE, (path, chunk, shared) -> {});
        writeLine(Document.of(file), "", json);
        long declared = JsonLayout.jsonBytes(file.chunks);
        if (json.count() != declared) {
            throw new FormatException(
                    Reason.CORRUPT,
                    "its root says " + declared + " bytes of JSON, and it holds " + json.count(),
                    file.root().offset());
        }
        return declared;
    }

    private static long checkPayloads(ParcodeFile file) throws IOException {
        MeteredOutput payloads = new MeteredOutput(OutputStream.nullOutputStream());
        file.walk(List.of(), Integer.MAX_VALUE, (path, chunk, shared) -> {
            if (!shared) {
                chunk.writePayloadTo(payloads);
            }
        });
        return payloads.count();
    }

    private static void writeLine(Document document, String pointer, OutputStream out) throws IOException {
        document.write(pointer, out);
        out.write('\n');
    }

    /** The layout counts items and not bytes, so the JSON is decoded from its start, as far as the range's end. */
    private static void writeRange(Document document, Selection.Range range, OutputStream out) throws IOException {
        if (range.length() == 0) {
            return;
        }
        MeteredOutput slice = new MeteredOutput(new SliceOutput(out, range.offset(), range.length()));
        try {
            writeLine(document, "", new BulkOutputStream() {
                @Override
                protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
                    slice.write(bytes, offset, length);
                    if (slice.count() - range.offset() >= range.length()) {
                        throw new RangeComplete();
                    }
                }
            });
        } catch (RangeComplete done) {
            return;
        }
        throw new FormatException(Reason.DATA_LOSS, "its JSON ends after " + slice.count() + " bytes");
    }

    private static final class RangeComplete extends IOException {
        private static final long serialVersionUID = 1L;
    }
}
