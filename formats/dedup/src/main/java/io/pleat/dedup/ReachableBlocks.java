package io.pleat.dedup;

import static java.util.Objects.requireNonNull;

import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The entries that a format 2 stream can still refer to. It grows only as far as the stream really goes. */
final class ReachableBlocks {
    /** A slot in the ring, and a {@link Block} with its array's header. */
    static final int BYTES_PER_ENTRY = 64;

    private static final int MOST_ENTRIES = 1 << 30;

    private final long declared;
    private final Allowance memory;
    private @Nullable Block[] ring = new Block[0];
    private int next;

    ReachableBlocks(Header header, Workspace workspace) {
        this.declared = header.reachEntries();
        this.memory = new Allowance(workspace, "the entries within reach");
    }

    /** The block of the entry this far back, which must be within reach. */
    Block get(long distance) {
        int slot = next - (int) distance;
        return requireNonNull(ring[slot < 0 ? slot + ring.length : slot]);
    }

    /** Adds an entry. Returns the block that nothing can refer to any more, if there is one. */
    @Nullable
    Block add(Block block) throws IOException {
        if (next == declared) {
            next = 0;
        } else if (next == ring.length) {
            if (next == MOST_ENTRIES) {
                throw new LimitException("entries within reach", declared, MOST_ENTRIES);
            }
            int grown = (int) Math.min(declared, Math.max(256, 2L * next));
            memory.cover((long) BYTES_PER_ENTRY * grown);
            ring = Arrays.copyOf(ring, grown);
        }
        Block leaving = ring[next];
        ring[next++] = block;
        block.references++;
        return leaving != null && --leaving.references == 0 ? leaving : null;
    }
}
