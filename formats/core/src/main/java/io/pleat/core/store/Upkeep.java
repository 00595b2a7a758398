package io.pleat.core.store;

import java.io.IOException;
import java.util.Set;

/** A format's means to change how its names are stored, but not what they hold. It runs beside readers and writers. */
public interface Upkeep extends BlobAccess {
    /** Takes one name's content. */
    @FunctionalInterface
    interface Visitor {
        void visit(Content content) throws IOException;
    }

    /** Visits every name of the format. One that is removed meanwhile or is damaged is passed over. */
    void forEach(Visitor visitor) throws IOException;

    /**
     * Swaps the whole parts from {@code from} on for one segment of the same plain bytes, in one transaction. The blobs
     * of the old segments are released, as are {@code released}. Those in {@code used} must have been created or pinned
     * here. Returns false, and changes nothing, if anyone else has sealed, rewritten or removed parts of the name since
     * {@code content} was looked up.
     */
    boolean replace(Content content, long from, Segment segment, Set<BlobId> used, Set<BlobId> released)
            throws IOException;
}
