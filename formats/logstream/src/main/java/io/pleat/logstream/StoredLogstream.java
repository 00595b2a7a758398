package io.pleat.logstream;

import io.pleat.core.Format;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.Inputs;
import io.pleat.core.store.Content;
import io.pleat.core.store.Draft;
import io.pleat.core.store.LinePattern;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.store.Upkeep;
import io.pleat.logstream.internal.search.Grep;
import io.pleat.logstream.internal.stored.Appending;
import io.pleat.logstream.internal.stored.RangeInput;
import io.pleat.logstream.internal.stored.Sealing;
import io.pleat.logstream.internal.stored.Tail;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * Keeps a log in a store: new writes in journal rows, and the rest in segments of zstd frames. Its items are line feeds.
 * The eazy format appears only in what is imported and exported, since zstd packs a finished stretch far smaller.
 */
final class StoredLogstream implements StoredFormat {
    private final Format codec;

    StoredLogstream(Format codec) {
        this.codec = codec;
    }

    @Override
    public FormatInfo info() {
        return codec.info();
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
        Appending.addSegments(plain, draft, workspace);
    }

    @Override
    public void putPacked(InputStream packed, Draft draft, Workspace workspace) throws IOException {
        try (InputStream bare = ZstdEnvelope.unwrap(Inputs.notEmpty(packed), workspace)) {
            put(new LogstreamInputStream(bare, workspace), draft, workspace);
        }
    }

    @Override
    public void append(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        Appending.add(plain, draft, workspace);
    }

    @Override
    public void read(Content content, Selection selection, OutputStream out, Workspace workspace) throws IOException {
        if (selection instanceof Selection.Range range) {
            try (InputStream plain =
                    new RangeInput(content, range.offset(), range.offset() + range.length(), workspace)) {
                plain.transferTo(out);
            }
        } else if (selection instanceof Selection.LastLines last) {
            Tail.write(content, last.count(), out, workspace);
        } else if (selection instanceof Selection.Packed) {
            try (InputStream plain = new RangeInput(content, content.start(), content.end(), workspace)) {
                codec.compress(plain, out, new Options(content.level(), false), workspace);
            }
        } else {
            throw unsupported(selection);
        }
    }

    @Override
    public void grep(Content content, LinePattern pattern, LinePattern.Listener matches, Workspace workspace)
            throws IOException {
        Grep.run(content, pattern, matches, workspace);
    }

    @Override
    public void seal(Content content, boolean all, Upkeep upkeep, Workspace workspace) throws IOException {
        Sealing.run(content, all, upkeep, workspace);
    }
}
