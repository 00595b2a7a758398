package io.pleat.logstream.internal.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.Bytes;
import io.pleat.logstream.internal.stored.GramFilter;
import io.pleat.logstream.internal.stored.Lines;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** A literal to find. Two of its bytes are compared with eight places at a time, and the rest only where both fit. */
final class Needle {
    private static final long ONES = 0x0101_0101_0101_0101L;
    private static final long TOP_BITS = 0x8080_8080_8080_8080L;
    private static final int CASE_BIT = 0x20;
    private static final int SAMPLES = 2048;

    // The only characters beyond ASCII that are another case of a letter within it.
    private static final String KELVIN_SIGN = Character.toString(0x212a);
    private static final String LONG_S = Character.toString(0x17f);

    private final byte[] text;

    /** For each byte of the text, the bit that is set in a byte of the log before the two are compared. */
    private final byte[] ignored;

    private Needle(String literal, boolean fold) {
        text = literal.getBytes(UTF_8);
        ignored = new byte[text.length];
        for (int i = 0; fold && i < text.length; i++) {
            int lower = text[i] | CASE_BIT;
            if (lower >= 'a' && lower <= 'z') {
                text[i] = (byte) lower;
                ignored[i] = CASE_BIT;
            }
        }
    }

    /**
     * Needles of which a line has one if it has one of the literals. If there are more of them than literals, a line may
     * have one and still not match. To be folded, a literal must have no letters with case but those of ASCII.
     */
    static List<Needle> anyOf(List<String> literals, boolean fold) {
        List<Needle> needles = new ArrayList<>();
        for (String literal : literals) {
            needles.add(new Needle(literal, fold));
        }
        String all = fold ? String.join("", literals).toLowerCase(Locale.ROOT) : "";
        if (all.contains("k")) {
            needles.add(new Needle(KELVIN_SIGN, false));
        }
        if (all.contains("s")) {
            needles.add(new Needle(LONG_S, false));
        }
        return needles;
    }

    boolean mayBeIn(GramFilter filter) {
        return filter.mayHave(text);
    }

    boolean isIn(byte[] bytes, int from, int to) {
        return find(bytes, from, to, 0, text.length - 1) >= 0;
    }

    /** Marks the start of each line that has it. */
    void markLines(byte[] bytes, int from, int to, BitSet starts) {
        int[] counts = new int[256];
        for (int at = from, step = Math.max(1, (to - from) / SAMPLES); at < to; at += step) {
            counts[bytes[at] & 0xff]++;
        }
        int first = rarest(counts, -1);
        int second = rarest(counts, first);
        for (int at = from, found; (found = find(bytes, at, to, first, second)) >= 0; ) {
            starts.set(Lines.start(bytes, at, found));
            at = Lines.end(bytes, found, to) + 1;
        }
    }

    /** The index of its byte that a sample has least often, other than {@code taken} if there is a choice. */
    private int rarest(int[] counts, int taken) {
        int best = 0;
        int least = Integer.MAX_VALUE;
        for (int i = 0; i < text.length; i++) {
            int count = counts[text[i] & 0xff] + counts[(text[i] ^ ignored[i]) & 0xff];
            if (i != taken && count < least) {
                best = i;
                least = count;
            }
        }
        return best;
    }

    /** Where it first stands, or -1. {@code first} and {@code second} are the indexes of the bytes to compare first. */
    private int find(byte[] bytes, int from, int to, int first, int second) {
        int lastStart = to - text.length;
        for (int at = from; at <= lastStart; ) {
            at = skip(bytes, at, lastStart + 1 - Long.BYTES, first, second);
            for (int end = Math.min(at + Long.BYTES, lastStart + 1); at < end; at++) {
                if (standsAt(bytes, at)) {
                    return at;
                }
            }
        }
        return -1;
    }

    /** Passes over each eight places of which none has both bytes. */
    private int skip(byte[] bytes, int from, int limit, int first, int second) {
        long firstBytes = ONES * (text[first] & 0xff);
        long firstIgnored = ONES * ignored[first];
        long secondBytes = ONES * (text[second] & 0xff);
        long secondIgnored = ONES * ignored[second];
        int at = from;
        for (; at < limit; at += Long.BYTES) {
            long differs = ((Bytes.getLong(bytes, at + first) | firstIgnored) ^ firstBytes)
                    | ((Bytes.getLong(bytes, at + second) | secondIgnored) ^ secondBytes);
            if (((differs - ONES) & ~differs & TOP_BITS) != 0) {
                break;
            }
        }
        return at;
    }

    private boolean standsAt(byte[] bytes, int at) {
        for (int i = 0; i < text.length; i++) {
            if ((bytes[at + i] | ignored[i]) != text[i]) {
                return false;
            }
        }
        return true;
    }
}
