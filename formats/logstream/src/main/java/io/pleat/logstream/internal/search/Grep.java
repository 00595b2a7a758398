package io.pleat.logstream.internal.search;

import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.store.Content;
import io.pleat.core.store.LinePattern;
import io.pleat.logstream.internal.stored.Block;
import io.pleat.logstream.internal.stored.BlockCursor;
import io.pleat.logstream.internal.stored.BlockReader;
import io.pleat.logstream.internal.stored.Buffer;
import io.pleat.logstream.internal.stored.Lines;
import java.io.IOException;
import java.util.BitSet;

/**
 * Searches a log. The lines that lie within a block are searched where it is unpacked, on all cores. Those that reach a
 * block's edge are put together here, in order.
 */
public final class Grep {
    private static final int MAX_LINE_BYTES = 1 << 30;

    /** A byte, the character that it may be decoded to, and its share of the marks. */
    private static final int MEMORY_PER_BYTE = 4;

    private final Query query;
    private final LinePattern.Listener matches;
    private final long removedLines;
    private final Buffer unfinished;
    private int unfinishedSize;

    /** The whole lines of a block are those from {@code first} to {@code last}; {@code starts} marks those that match. */
    private record Searched(Block block, int first, int last, BitSet starts) {}

    private Grep(Query query, LinePattern.Listener matches, long removedLines, Buffer unfinished) {
        this.query = query;
        this.matches = matches;
        this.removedLines = removedLines;
        this.unfinished = unfinished;
    }

    /** Lines count from the first that the log still has. */
    public static void run(Content content, LinePattern pattern, LinePattern.Listener matches, Workspace workspace)
            throws IOException {
        Query query = Query.of(pattern);
        BlockCursor cursor = new BlockCursor(content, content.start(), content.end(), query::mayMatchIn);
        try (Buffer unfinished = new Buffer(workspace, "a long line", MEMORY_PER_BYTE);
                BlockReader<Searched> blocks =
                        new BlockReader<>(cursor, workspace, MEMORY_PER_BYTE, block -> search(block, query))) {
            Grep grep = new Grep(query, matches, content.firstItem(), unfinished);
            while (blocks.hasNext()) {
                Searched searched = blocks.next();
                searched.block.warnIfUtf16(workspace);
                grep.report(searched);
            }
            if (grep.unfinishedSize > 0) {
                grep.finishLine(content.endItem());
            }
        }
    }

    private static Searched search(Block block, Query query) throws IOException {
        int first = Lines.end(block.bytes(), block.from(), block.to()) + 1;
        int last = Lines.start(block.bytes(), block.from(), block.to());
        return new Searched(block, first, last, query.matchingLines(block.bytes(), first, last));
    }

    private void report(Searched searched) throws IOException {
        Block block = searched.block;
        byte[] bytes = block.bytes();
        if (searched.first <= block.to()) {
            extendLine(bytes, block.from(), searched.first - 1);
            long lines = block.linesBefore() + Lines.count(bytes, 0, block.from());
            finishLine(lines);
            int counted = block.from();
            for (int at = searched.starts.nextSetBit(0); at >= 0; at = searched.starts.nextSetBit(at + 1)) {
                lines += Lines.count(bytes, counted, at);
                counted = Lines.end(bytes, at, searched.last);
                matches.line(lines - removedLines + 1, bytes, at, counted - at);
            }
        }
        extendLine(bytes, searched.last, block.to());
    }

    private void extendLine(byte[] bytes, int from, int to) throws IOException {
        int size = unfinishedSize + (to - from);
        if (size > MAX_LINE_BYTES) {
            throw new LimitException("bytes in a line to search", size, MAX_LINE_BYTES);
        }
        System.arraycopy(bytes, from, unfinished.grow(size), unfinishedSize, to - from);
        unfinishedSize = size;
    }

    private void finishLine(long linesBefore) throws IOException {
        if (query.matches(unfinished.bytes(), unfinishedSize)) {
            matches.line(linesBefore - removedLines + 1, unfinished.bytes(), 0, unfinishedSize);
        }
        unfinishedSize = 0;
    }
}
