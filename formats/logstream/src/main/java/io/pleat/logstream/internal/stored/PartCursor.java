package io.pleat.logstream.internal.stored;

import io.pleat.core.store.Content;
import io.pleat.core.store.Part;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Walks a log's parts, asking the catalog for some at a time. If rows are sealed meanwhile, a segment may start before the
 * end of the row that came before it.
 */
final class PartCursor {
    private final Content content;
    private final long to;
    private final Deque<Part> ahead = new ArrayDeque<>();
    private long position;

    PartCursor(Content content, long from, long to) {
        this.content = content;
        this.position = from;
        this.to = to;
    }

    /** The first byte that no part taken so far has. */
    long position() {
        return position;
    }

    boolean hasNext() {
        return position < to;
    }

    Part peek() throws IOException {
        if (ahead.isEmpty()) {
            ahead.addAll(content.parts(position, to));
        }
        return ahead.element();
    }

    boolean atRow() throws IOException {
        return hasNext() && peek().segment() == null;
    }

    Part next() throws IOException {
        position = peek().end();
        return ahead.remove();
    }
}
