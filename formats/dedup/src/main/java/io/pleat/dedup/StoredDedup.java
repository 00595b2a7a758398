package io.pleat.dedup;

import io.pleat.core.FormatInfo;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.store.Content;
import io.pleat.core.store.Draft;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.store.Upkeep;
import io.pleat.dedup.internal.store.Backup;
import io.pleat.dedup.internal.store.Compaction;
import io.pleat.dedup.internal.store.Restore;
import io.pleat.dedup.internal.store.Sizes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Dedup in a store. A name is a list of manifests, whose runs point into packs of chunks that all names share. */
final class StoredDedup implements StoredFormat {
    private final FormatInfo info;
    private final Sizes sizes;

    StoredDedup(FormatInfo info, Sizes sizes) {
        this.info = info;
        this.sizes = sizes;
    }

    @Override
    public FormatInfo info() {
        return info;
    }

    @Override
    public void put(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        Backup.run(plain, draft, sizes, workspace);
    }

    /** The file is cut afresh, since its own blocks may be of any size and would match no others. */
    @Override
    public void putPacked(InputStream packed, Draft draft, Workspace workspace) throws IOException {
        try (InputStream bare = ZstdEnvelope.unwrap(packed, workspace)) {
            put(new DedupInputStream(bare, workspace), draft, workspace);
        }
    }

    @Override
    public void read(Content content, Selection selection, OutputStream out, Workspace workspace) throws IOException {
        if (selection instanceof Selection.Range range) {
            Restore.run(content, range.offset(), range.offset() + range.length(), out, sizes, workspace);
        } else if (selection instanceof Selection.Packed) {
            export(content, out, workspace);
        } else {
            throw unsupported(selection);
        }
    }

    @Override
    public void compact(Upkeep upkeep, Workspace workspace) throws IOException {
        Compaction.run(upkeep, sizes, workspace);
    }

    /** At the fast level whatever the name's, so that any server that can read a name has the memory to export it. */
    private void export(Content content, OutputStream out, Workspace workspace) throws IOException {
        try (OutputStream envelope = ZstdEnvelope.wrap(out, Level.FAST, workspace)) {
            DedupOutputStream blocks = DedupOutputStream.stream(envelope, DedupOptions.DEFAULT, workspace);
            Restore.run(content, content.start(), content.end(), blocks, sizes, workspace);
            blocks.finish();
        }
    }
}
