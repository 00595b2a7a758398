package io.pleat.logstream;

import io.pleat.core.internal.Bytes;

/**
 * Lists the earlier places that match a position, each further back and longer than the one before.
 *
 * <p>Logs repeat short strings so often that one hash chain would have to be followed for thousands of links. So
 * there are three, keyed on ever more bytes, and the search moves to the next as soon as only longer matches count.
 */
final class MatchFinder {
    /** A match of this length is taken as it is. */
    private static final int LONG_MATCH = 512;

    private static final int[] KEY_BYTES = {4, 12, 32};
    private static final int[] DEPTH = {16, 16, 16};
    private static final int CHAINS = KEY_BYTES.length;
    private static final int HEAD_BITS = 16;
    private static final int PAIR_BITS = 12;

    final int[] lengths = new int[LONG_MATCH];
    final int[] distances = new int[LONG_MATCH];

    private final byte[] history;
    private final int window;

    /** The last place of each pair of bytes. Two or three bytes are worth a copy only when they are that near. */
    private final int[] pairs = new int[1 << PAIR_BITS];

    private final int[][] heads = new int[CHAINS][1 << HEAD_BITS];

    /** For each place, the distance to the one before with the same key. Indexed by its place in the stream. */
    private final int[][] links;

    /** For each chain, the first index that it lacks. A key enters only once all its bytes have been written. */
    private final int[] indexed = new int[CHAINS];

    private int slid;
    private int count;
    private int longest;

    MatchFinder(byte[] history, int window) {
        this.history = history;
        this.window = window;
        this.links = new int[CHAINS][window];
    }

    static long tableBytes(int window) {
        return Integer.BYTES * ((long) CHAINS * (window + (1 << HEAD_BITS)) + (1 << PAIR_BITS));
    }

    /** Fills {@link #lengths} and {@link #distances}, and returns how many there are. Positions must rise. */
    int find(int position, int end, int floor) {
        count = 0;
        longest = 1;
        int lowest = Math.max(floor, position - window);
        int pair = (Bytes.getUnsignedShort(history, position) * 0x9e3779b1) >>> (Integer.SIZE - PAIR_BITS);
        if (pairs[pair] >= lowest && pairs[pair] < position) {
            consider(pairs[pair], position, end);
        }
        pairs[pair] = position;
        for (int chain = 0; chain < CHAINS && position + KEY_BYTES[chain] <= end; chain++) {
            indexUpTo(chain, position);
            search(chain, position, end, lowest);
        }
        return count;
    }

    boolean endsInLongMatch() {
        return longest >= LONG_MATCH;
    }

    int longestLength() {
        return longest;
    }

    int longestDistance() {
        return distances[count - 1];
    }

    void slide(int shift) {
        slid += shift;
        Encoder.slide(pairs, shift);
        Encoder.slide(indexed, shift);
        for (int[] head : heads) {
            Encoder.slide(head, shift);
        }
    }

    private void search(int chain, int position, int end, int lowest) {
        int enough = Math.min(end - position, chain + 1 < CHAINS ? KEY_BYTES[chain + 1] - 1 : LONG_MATCH);
        int[] link = links[chain];
        int candidate = heads[chain][hash(chain, position)];
        for (int depth = DEPTH[chain]; depth > 0 && longest < enough; depth--) {
            if (candidate < lowest || candidate >= position) {
                return;
            }
            if (history[candidate + longest] == history[position + longest]) {
                consider(candidate, position, end);
            }
            candidate -= link[(candidate + slid) & (window - 1)];
        }
    }

    private void consider(int candidate, int position, int end) {
        int length = Encoder.matchLength(history, candidate, position, end);
        if (length > longest) {
            longest = length;
            lengths[count] = length;
            distances[count++] = position - candidate;
        }
    }

    private void indexUpTo(int chain, int position) {
        int[] head = heads[chain];
        int[] link = links[chain];
        for (int i = indexed[chain]; i < position; i++) {
            int hash = hash(chain, i);
            link[(i + slid) & (window - 1)] = i - head[hash];
            head[hash] = i;
        }
        indexed[chain] = position;
    }

    private int hash(int chain, int position) {
        int keyBytes = KEY_BYTES[chain];
        long hash = Bytes.getInt(history, position + keyBytes - 4);
        for (int i = 0; i + 8 <= keyBytes; i += 8) {
            hash = hash * 0xc2b2ae3d27d4eb4fL + Bytes.getLong(history, position + i);
        }
        return (int) ((hash * 0x9e3779b185ebca87L) >>> (Long.SIZE - HEAD_BITS));
    }
}
