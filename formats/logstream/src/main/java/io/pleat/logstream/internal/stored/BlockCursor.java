package io.pleat.logstream.internal.stored;

import static java.util.Objects.requireNonNull;

import io.pleat.core.store.Blob;
import io.pleat.core.store.Content;
import io.pleat.core.store.Part;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Walks a range of a log, and fetches one block of it at a time. */
public final class BlockCursor {
    private final PartCursor parts;
    private final long to;
    private final @Nullable Predicate<GramFilter> wanted;
    private final Deque<Frame> frames = new ArrayDeque<>();
    private @Nullable Blob blob;
    private long position;

    /** Whether the position is known to be the start of a line. */
    private boolean atLineStart;

    /** With {@code wanted}, it may pass over a frame of whole lines whose filter that refuses. */
    public BlockCursor(Content content, long from, long to, @Nullable Predicate<GramFilter> wanted) {
        this.parts = new PartCursor(content, from, to);
        this.position = from;
        this.to = to;
        this.wanted = wanted;
    }

    boolean hasNext() {
        return position < to;
    }

    void fill(Block block) throws IOException {
        Frame frame = nextFrame();
        while (frame != null && isUnwanted(frame)) {
            position = frame.end();
            frame = nextFrame();
        }
        if (frame == null) {
            block.take(parts);
        } else {
            block.fetch(requireNonNull(blob), frame);
        }
        atLineStart = frame != null && frame.hasFilter();
        position = block.select(position, to);
    }

    /** Null if a row comes next. */
    private @Nullable Frame nextFrame() throws IOException {
        if (frames.isEmpty() && !parts.atRow()) {
            Part segment = parts.next();
            blob = segment.data();
            frames.addAll(FrameIndex.read(segment));
            frames.removeIf(frame -> frame.end() <= position);
        }
        return frames.poll();
    }

    /** The last frame is always given, so that {@link #hasNext} holds. */
    private boolean isUnwanted(Frame frame) throws IOException {
        if (wanted == null || !atLineStart || !frame.hasFilter() || frame.end() >= to) {
            return false;
        }
        byte[] bits = new byte[frame.filterSize()];
        requireNonNull(blob).read(frame.filterPosition(), bits, 0, bits.length);
        return !wanted.test(new GramFilter(bits));
    }
}
