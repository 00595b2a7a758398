package io.pleat.logstream;

import io.pleat.core.internal.Bytes;

/**
 * Level fast: one hash table, and the first match that pays.
 *
 * <p>The table knows only the last line that began with some words, which is often not the line most like this one.
 * The better line turns up a little later, through its rarer words. So each match is also extended backwards, and the
 * elements of this piece that it covers are taken back. On logs that gains more than a second table or a deeper
 * search does, at less cost.
 */
final class GreedyEncoder extends Encoder {
    private static final int KEY_BYTES = 7;
    private static final int TABLE_BITS = 14;

    /** A copy costs about this much, so it may go even if as many of its bytes become literal. */
    private static final int COPY_COST = 3;

    /** After this many bytes with no match, as a power of two, the search takes a longer step. */
    private static final int PATIENCE_BITS = 6;

    /** How many of the last copies can be taken back. A power of two. */
    private static final int UNDO_DEPTH = 32;

    private final int[] table = new int[1 << TABLE_BITS];

    // For each of the last copies: where it starts, and where the literal before it starts in history and in output.
    private final int[] copyStarts = new int[UNDO_DEPTH];
    private final int[] literalStarts = new int[UNDO_DEPTH];
    private final int[] outputStarts = new int[UNDO_DEPTH];

    GreedyEncoder(int window) {
        super(window);
    }

    static long tableBytes() {
        return Integer.BYTES * ((1L << TABLE_BITS) + 3 * UNDO_DEPTH);
    }

    @Override
    int parse(int start, int end, byte[] out, int at) {
        byte[] bytes = history;
        int[] lastSeen = table;
        int next = at;
        int literalStart = start;
        int copies = 0;
        int firstKept = 0;
        for (int position = start; position <= end - Integer.BYTES; ) {
            long word = Bytes.getLong(bytes, position);
            int slot = slot(word);
            int candidate = lastSeen[slot];
            lastSeen[slot] = position;
            int distance = position - candidate;
            if (Bytes.getInt(bytes, candidate) != (int) word
                    || candidate < floor
                    || distance > window
                    || distance <= 0) {
                position += 1 + ((position - literalStart) >> PATIENCE_BITS);
                continue;
            }
            int matchEnd = position + matchLength(bytes, candidate, position, end);
            int matchStart = position
                    - matchLengthBack(bytes, candidate, position, Math.min(position - start, candidate - floor));
            int fresh = matchEnd - Math.max(matchStart, literalStart);
            if (fresh < 8 && fresh <= Wire.copyCost(fresh, distance) + (matchStart > literalStart ? 1 : 0)) {
                position++;
                continue;
            }
            while (copies > firstKept && matchStart <= copyStarts[(copies - 1) & (UNDO_DEPTH - 1)] + COPY_COST) {
                copies--;
                literalStart = literalStarts[copies & (UNDO_DEPTH - 1)];
                next = outputStarts[copies & (UNDO_DEPTH - 1)];
            }
            int copyStart = Math.max(matchStart, literalStart);
            copyStarts[copies & (UNDO_DEPTH - 1)] = copyStart;
            literalStarts[copies & (UNDO_DEPTH - 1)] = literalStart;
            outputStarts[copies & (UNDO_DEPTH - 1)] = next;
            copies++;
            firstKept = Math.max(firstKept, copies - UNDO_DEPTH);

            next = Wire.putLiteral(out, next, bytes, literalStart, copyStart - literalStart);
            next = Wire.putCopy(out, next, matchEnd - copyStart, distance);
            position = matchEnd;
            literalStart = matchEnd;
        }
        return Wire.putLiteral(out, next, bytes, literalStart, end - literalStart);
    }

    @Override
    void slide(int shift) {
        slide(table, shift);
    }

    private static int slot(long word) {
        return (int) (((word << (Long.SIZE - 8 * KEY_BYTES)) * 0x9e3779b185ebca87L) >>> (Long.SIZE - TABLE_BITS));
    }
}
