package io.pleat.parcode.internal.chunks;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.internal.Allowance;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Walks a chunk tree without recursion. The chunks of a true tree add up to no more than the file. Only when they do
 * is it worth remembering which have been seen, so an ordinary file takes no memory for that.
 */
public final class TreeWalk {
    /** Twice what the deepest JSON needs. */
    static final int MAX_DEPTH = 4096;

    private final ChunkFile file;
    private final @Nullable Set<Place> seen;
    private final Allowance memory;

    /** Takes each chunk, with the child numbers that lead to it, and whether another path has led to it before. */
    public interface Visitor {
        void visit(List<Integer> path, Chunk chunk, boolean shared) throws IOException;
    }

    private record Place(long offset, long length) {}

    private TreeWalk(ChunkFile file, boolean remember) {
        this.file = file;
        this.seen = remember ? new HashSet<>() : null;
        this.memory = new Allowance(file.workspace, "the chunks that have been seen");
    }

    public static void walk(ChunkFile file, List<Integer> path, int depth, Visitor visitor) throws IOException {
        boolean isTree = new TreeWalk(file, false).run(path, depth, (at, chunk, shared) -> {});
        TreeWalk walk = new TreeWalk(file, !isTree);
        try {
            if (!walk.run(path, depth, visitor)) {
                throw new FormatException(
                        FormatException.Reason.CORRUPT,
                        "the chunks overlap each other",
                        file.root().offset());
            }
        } finally {
            walk.memory.release();
        }
    }

    /** Returns false as soon as the chunks visited add up to more than the file. */
    private boolean run(List<Integer> start, int depth, Visitor visitor) throws IOException {
        List<Integer> path = new ArrayList<>(start);
        List<Integer> shownPath = Collections.unmodifiableList(path);
        Deque<Chunk> parents = new ArrayDeque<>();
        long total = 0;
        for (Chunk chunk = file.chunk(start); ; ) {
            boolean shared = isShared(chunk);
            total += shared ? 0 : chunk.length();
            if (total > file.size()) {
                return false;
            }
            visitor.visit(shownPath, chunk, shared);
            if (!shared && chunk.childCount() > 0 && parents.size() < depth) {
                if (parents.size() == MAX_DEPTH) {
                    throw new LimitException("levels of chunks", MAX_DEPTH + 1, MAX_DEPTH, chunk.offset());
                }
                parents.push(chunk);
                path.add(-1);
            }
            while (!parents.isEmpty()
                    && path.get(path.size() - 1) + 1 == parents.element().childCount()) {
                parents.pop();
                path.remove(path.size() - 1);
            }
            if (parents.isEmpty()) {
                return true;
            }
            int next = path.get(path.size() - 1) + 1;
            path.set(path.size() - 1, next);
            chunk = parents.element().child(next);
        }
    }

    private boolean isShared(Chunk chunk) throws IOException {
        if (seen == null) {
            return false;
        }
        memory.cover(80L * (seen.size() + 1));
        return !seen.add(new Place(chunk.offset(), chunk.length()));
    }
}
