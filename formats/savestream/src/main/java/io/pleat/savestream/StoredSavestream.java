package io.pleat.savestream;

import io.pleat.core.FormatInfo;
import io.pleat.core.Workspace;
import io.pleat.core.internal.compression.CompressedInput;
import io.pleat.core.store.Content;
import io.pleat.core.store.Draft;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.savestream.internal.series.SeriesWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * Keeps a series of states under a name, whose plain bytes are the raw states end to end. Adding a state and reading one
 * cost about the same however long the series is. {@link StoredSeries} reads it by state.
 */
public final class StoredSavestream implements StoredFormat {
    private final FormatInfo info = new SavestreamFormat().info();

    public StoredSavestream() {}

    @Override
    public FormatInfo info() {
        return info;
    }

    /** It takes only raw states, since what is put must come back the same. */
    @Override
    public void put(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        new SeriesWriter(draft, workspace).addAll(plain);
    }

    @Override
    public void putPacked(InputStream packed, Draft draft, Workspace workspace) throws IOException {
        SeriesWriter writer = new SeriesWriter(draft, workspace);
        try (SavestreamReader reader = new SavestreamReader(packed, workspace)) {
            for (State state; (state = reader.next()) != null; ) {
                writer.add(state.open());
            }
        }
    }

    @Override
    public boolean canAppend() {
        return true;
    }

    /** The states may also be inside gzip, xz or zstd. They come back raw. */
    @Override
    public void append(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        try (InputStream raw = CompressedInput.unpack(plain, workspace)) {
            new SeriesWriter(draft, workspace).addAll(raw);
        }
    }

    @Override
    public void read(Content content, Selection selection, OutputStream out, Workspace workspace) throws IOException {
        StoredSeries series = new StoredSeries(content, workspace);
        if (selection instanceof Selection.State state) {
            series.writeState(state.index(), out);
        } else if (selection instanceof Selection.Range range) {
            series.writeRange(range.offset(), range.offset() + range.length(), out);
        } else if (selection instanceof Selection.Packed) {
            series.trim(0, series.length(), out, SavestreamOptions.DEFAULT.withLevel(content.level()));
        } else {
            throw unsupported(selection);
        }
    }
}
