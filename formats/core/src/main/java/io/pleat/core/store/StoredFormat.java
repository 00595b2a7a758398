package io.pleat.core.store;

import io.pleat.core.FormatException;
import io.pleat.core.FormatInfo;
import io.pleat.core.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * How one format keeps a name in a store. Implementations are thread-safe and close no stream. What they find wrong with
 * stored bytes they report as any {@link FormatException} that says so, and the store turns that into {@code DATA_LOSS}.
 */
public interface StoredFormat {
    FormatInfo info();

    /** Adds all of {@code plain} to the draft of a new name. */
    void put(InputStream plain, Draft draft, Workspace workspace) throws IOException;

    /** The same, from a file of this format, bare or inside zstd. */
    void putPacked(InputStream packed, Draft draft, Workspace workspace) throws IOException;

    /** Whether it implements {@link #append}. */
    default boolean canAppend() {
        return false;
    }

    /** Adds all of {@code plain} to the draft of an append. The name may not exist yet. */
    default void append(InputStream plain, Draft draft, Workspace workspace) throws IOException {
        throw unsupported("cannot be appended to");
    }

    /**
     * Writes a selection, or throws {@link #unsupported(Selection)}. A range is given in the content's own offsets, and
     * lies between its start and its end.
     */
    void read(Content content, Selection selection, OutputStream out, Workspace workspace) throws IOException;

    /** Reports the lines that match, in order. */
    default void grep(Content content, LinePattern pattern, LinePattern.Listener matches, Workspace workspace)
            throws IOException {
        throw unsupported("has no lines to search");
    }

    /** Whether a name's first parts may be dropped, because every part can be read without those before it. */
    default boolean isLog() {
        return false;
    }

    /**
     * Turns journal rows into segments. Unless {@code all}, the last rows may stay if they are too few for a segment of
     * the usual size.
     */
    default void seal(Content content, boolean all, Upkeep upkeep, Workspace workspace) throws IOException {}

    /** Rewrites blobs that are mostly dead, so that the collector can take them. */
    default void compact(Upkeep upkeep, Workspace workspace) throws IOException {}

    default FormatException unsupported(Selection selection) {
        return unsupported("cannot be read " + selection.describe());
    }

    private FormatException unsupported(String what) {
        return new FormatException(FormatException.Reason.UNSUPPORTED, "what is kept as " + info().name() + " " + what);
    }
}
