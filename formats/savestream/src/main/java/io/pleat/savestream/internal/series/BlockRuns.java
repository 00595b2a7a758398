package io.pleat.savestream.internal.series;

import io.pleat.core.internal.Allowance;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The ids of a state's blocks, in order. Memory moves about between states, but in long stretches, so they are kept as
 * runs: of ids that rise by one, or of one id that repeats. Id 0 is the block of zeros.
 */
final class BlockRuns {
    static final long MOST_ID = 1L << 61;

    /** Sixteen times what a state of 4 GiB needs, for the padding of many small regions. */
    private static final int MOST_BLOCKS = 1 << 28;

    /** With room for the copy that growing makes. */
    private static final int MEMORY_PER_RUN = 20;

    private final Allowance memory;
    private final BitSet repeats = new BitSet();
    private long[] firstIds = new long[0];

    /** How many blocks there are up to each run's end. */
    private int[] ends = new int[0];

    private int count;

    BlockRuns(Allowance memory) {
        this.memory = memory;
    }

    static BlockRuns read(FieldReader in, Allowance memory) throws IOException {
        BlockRuns runs = new BlockRuns(memory);
        long last = 0;
        for (int left = in.count(2); left > 0; left--) {
            boolean zeros = in.nil();
            long id = zeros ? 0 : last + in.number(1 - last, MOST_ID - last);
            int room = MOST_BLOCKS - runs.blocks();
            int length = (int) in.number(-room, zeros ? -1 : room);
            if (length == 0) {
                throw FieldReader.damage("a run has no blocks");
            }
            runs.begin(id, Math.abs(length), length < 0);
            last = zeros ? last : runs.lastId(runs.count - 1);
        }
        return runs;
    }

    /** Each run counts from the one before it, so that a change in one place leaves the bytes of the others alone. */
    void write(FieldWriter out) throws IOException {
        out.number(count);
        long last = 0;
        for (int run = 0; run < count; run++) {
            if (firstIds[run] == 0) {
                out.nil();
            } else {
                out.number(firstIds[run] - last);
                last = lastId(run);
            }
            int length = ends[run] - start(run);
            out.number(repeats.get(run) ? -length : length);
        }
    }

    void add(long id) throws IOException {
        int run = count - 1;
        if (run >= 0 && id == firstIds[run] && ends[run] - start(run) == 1) {
            repeats.set(run);
        }
        if (run >= 0 && id == idAt(run, ends[run])) {
            ends[run]++;
        } else {
            begin(id, 1, id == 0);
        }
    }

    int count() {
        return count;
    }

    int blocks() {
        return start(count);
    }

    /** The run that has the block at this place. */
    int runOf(int block) {
        int found = Arrays.binarySearch(ends, 0, count, block);
        return found >= 0 ? found + 1 : -found - 1;
    }

    int end(int run) {
        return ends[run];
    }

    boolean repeats(int run) {
        return repeats.get(run);
    }

    long idAt(int run, int block) {
        return repeats.get(run) ? firstIds[run] : firstIds[run] + block - start(run);
    }

    private int start(int run) {
        return run == 0 ? 0 : ends[run - 1];
    }

    private long lastId(int run) {
        return idAt(run, ends[run] - 1);
    }

    private void begin(long id, int length, boolean repeated) throws IOException {
        if (count == ends.length) {
            int capacity = Math.max(64, 2 * count);
            memory.cover((long) MEMORY_PER_RUN * capacity);
            firstIds = Arrays.copyOf(firstIds, capacity);
            ends = Arrays.copyOf(ends, capacity);
        }
        firstIds[count] = id;
        ends[count] = blocks() + length;
        repeats.set(count++, repeated);
    }
}
