package io.pleat.core.store;

import io.pleat.core.Format;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.internal.MeteredOutput;
import io.pleat.core.internal.SliceOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/** Keeps a name as one packed file in one blob. It suits any format, but a range costs unpacking all that precedes it. */
public final class StoredFile implements StoredFormat {
    private final Format format;

    public StoredFile(Format format) {
        this.format = format;
    }

    @Override
    public FormatInfo info() {
        return format.info();
    }

    @Override
    public void put(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        MeteredInput counted = new MeteredInput(plain);
        try (BlobWriter blob = draft.create()) {
            format.compress(counted, blob, new Options(draft.level(), false), workspace);
            add(draft, blob.finish(), counted.count());
        }
    }

    /** It is unpacked once, since only that shows that it is sound and how much it holds. */
    @Override
    public void putPacked(InputStream packed, Draft draft, Workspace workspace) throws IOException {
        try (BlobWriter blob = draft.create()) {
            Inputs.copy(packed, blob, Long.MAX_VALUE);
            BlobId id = blob.finish();
            MeteredOutput plain = new MeteredOutput(OutputStream.nullOutputStream());
            try (InputStream stored = draft.open(id).open()) {
                format.decompress(stored, plain, workspace);
            }
            add(draft, id, plain.count());
        }
    }

    @Override
    public void read(Content content, Selection selection, OutputStream out, Workspace workspace) throws IOException {
        List<Part> parts = content.parts(content.start(), content.end());
        if (selection instanceof Selection.Packed && parts.isEmpty()) {
            format.compress(InputStream.nullInputStream(), out, Options.DEFAULT, workspace);
        } else if (selection instanceof Selection.Packed) {
            try (InputStream packed = parts.get(0).data().open()) {
                packed.transferTo(out);
            }
        } else if (!(selection instanceof Selection.Range range)) {
            throw unsupported(selection);
        } else if (range.length() > 0) {
            try (InputStream packed = parts.get(0).data().open()) {
                format.decompress(packed, new SliceOutput(out, range.offset(), range.length()), workspace);
            }
        }
    }

    private static void add(Draft draft, BlobId blob, long size) {
        if (size > 0) {
            draft.add(new Segment(blob, size, 0));
        }
    }
}
