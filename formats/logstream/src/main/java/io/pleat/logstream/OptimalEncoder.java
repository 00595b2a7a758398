package io.pleat.logstream;

import java.util.Arrays;

/**
 * Level best: the cheapest way to spell each piece, found as a shortest path over its positions.
 *
 * <p>A path that ends in a literal can go on with one for a byte each, and a path that ends in a copy must first pay
 * for a header. So each position keeps the cheapest path of both kinds.
 */
final class OptimalEncoder extends Encoder {
    /** The path is found for this many bytes at a time. */
    private static final int SPAN = 4096;

    /** Inside a match, the search resumes this far before its end. */
    private static final int LOOKAHEAD = 4;

    private static final int UNREACHED = Integer.MAX_VALUE / 2;

    private final MatchFinder finder;
    private final int[] costAfterCopy = new int[SPAN + 1];
    private final int[] copyLength = new int[SPAN + 1];
    private final int[] copyDistance = new int[SPAN + 1];
    private final int[] costAfterLiteral = new int[SPAN + 1];
    private final int[] literalLength = new int[SPAN + 1];

    /** The elements of the chosen path, last first: where each ends, negated for a literal. */
    private final int[] path = new int[SPAN];

    OptimalEncoder(int window) {
        super(window);
        finder = new MatchFinder(history, window);
    }

    static long tableBytes(int window) {
        return MatchFinder.tableBytes(window) + 6L * Integer.BYTES * SPAN;
    }

    @Override
    int parse(int start, int end, byte[] out, int at) {
        int next = at;
        for (int from = start; from < end; ) {
            int count = findPaths(from, end);
            next = writePath(from, count, out, next);
            from += count;
            if (finder.endsInLongMatch()) {
                next = Wire.putCopy(out, next, finder.longestLength(), finder.longestDistance());
                from += finder.longestLength();
            }
        }
        return next;
    }

    /** Finds paths over a span, or up to a match so long that it needs no weighing. Returns how far they go. */
    private int findPaths(int start, int end) {
        int count = Math.min(end - start, SPAN);
        Arrays.fill(costAfterCopy, 1, count + 1, UNREACHED);
        costAfterCopy[0] = 0;
        costAfterLiteral[0] = UNREACHED;
        literalLength[0] = 0;
        for (int i = 0; i < count; i++) {
            addLiteral(i);
            if (costAfterCopy[Math.min(i + LOOKAHEAD, count)] <= cost(i)) {
                // Going on costs nothing yet. A match from here will be found later, and extended back.
                continue;
            }
            int matches = finder.find(start + i, end, floor);
            if (finder.endsInLongMatch()) {
                return i;
            }
            addMatches(start, i, matches, count);
        }
        return count;
    }

    private int cost(int i) {
        return Math.min(costAfterCopy[i], costAfterLiteral[i]);
    }

    private void addLiteral(int i) {
        int run = literalLength[i];
        int extended = costAfterLiteral[i] + 1 + Wire.lengthCost(run + 1) - Wire.lengthCost(run);
        int started = costAfterCopy[i] + 2;
        costAfterLiteral[i + 1] = Math.min(extended, started);
        literalLength[i + 1] = started <= extended ? 1 : run + 1;
    }

    /** Matches come nearest first, so each one is the cheapest for the lengths that the one before cannot give. */
    private void addMatches(int start, int i, int matches, int count) {
        int covered = i + 1;
        for (int m = 0; m < matches; m++) {
            int distance = finder.distances[m];
            int earlier = start + i - distance;
            int matchEnd = Math.min(i + finder.lengths[m], count);
            addCopies(i, covered + 1, matchEnd, distance);
            // An offset counts from the copy's end, so an earlier start can make it shorter.
            int back = matchLengthBack(history, earlier, start + i, Math.min(i, earlier - floor));
            if (back > 0) {
                addCopies(i - back, i + 1, matchEnd, distance);
            }
            covered = matchEnd;
        }
    }

    private void addCopies(int from, int firstEnd, int lastEnd, int distance) {
        int before = cost(from);
        for (int end = firstEnd; end <= lastEnd; end++) {
            int cost = before + Wire.copyCost(end - from, distance);
            if (cost < costAfterCopy[end]) {
                costAfterCopy[end] = cost;
                copyLength[end] = end - from;
                copyDistance[end] = distance;
            }
        }
    }

    private int writePath(int start, int count, byte[] out, int at) {
        int steps = 0;
        boolean literalMayEndHere = true;
        for (int i = count; i > 0; steps++) {
            boolean literal = literalMayEndHere && costAfterLiteral[i] < costAfterCopy[i];
            path[steps] = literal ? -i : i;
            i -= literal ? literalLength[i] : copyLength[i];
            literalMayEndHere = !literal;
        }
        int next = at;
        while (steps > 0) {
            int i = Math.abs(path[--steps]);
            next = path[steps] < 0
                    ? Wire.putLiteral(out, next, history, start + i - literalLength[i], literalLength[i])
                    : Wire.putCopy(out, next, copyLength[i], copyDistance[i]);
        }
        return next;
    }

    @Override
    void slide(int shift) {
        finder.slide(shift);
    }
}
