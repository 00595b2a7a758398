package io.pleat.core.store;

import io.pleat.core.Level;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;

/**
 * A name as it was when it was looked up. Its plain bytes at any offset never change, but the parts that hold them may:
 * rows are sealed, and segments rewritten. So each call gives the parts as they are now, and a reader that misses a blob
 * asks again before it reports damage. Thread-safe.
 */
public interface Content {
    /** The offset of its first byte: 0, unless a log's older segments have been removed. */
    long start();

    long end();

    /** How many items were removed with those segments. */
    long firstItem();

    /** How many items come before {@link #end}, the removed ones too. */
    long endItem();

    /** The level that it was first written with. */
    Level level();

    /** Where its first journal row starts, if it has one. */
    OptionalLong journalStart() throws IOException;

    /**
     * The part that holds {@code from}, and some of those after it that start before {@code to}, in order and with no
     * gap. The last may reach past {@code to}, and past {@link #end}. Empty only if the range is.
     */
    List<Part> parts(long from, long to) throws IOException;

    /** The segment that has this item. */
    Part segmentWithItem(long item) throws IOException;

    /** Opens a blob that a part refers to. */
    Blob open(BlobId blob);
}
