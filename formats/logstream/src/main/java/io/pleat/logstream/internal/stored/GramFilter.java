package io.pleat.logstream.internal.stored;

import io.pleat.core.internal.Bytes;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Tells of some texts that a frame cannot have them, so that a search for a rare word need not unpack it. It is a Bloom
 * filter, with one hash, of the frame's grams: each four bytes in a row. A gram ignores case, and takes all digits for the
 * same, since the numbers in a log would otherwise fill any filter.
 */
public final class GramFilter {
    private static final int GRAM_BYTES = 4;
    private static final int SYMBOL_BITS = 5;
    private static final int SYMBOL_MASK = (1 << SYMBOL_BITS) - 1;
    private static final int GRAMS = 1 << (GRAM_BYTES * SYMBOL_BITS);

    /** With a symbol added, a gram that no text has. It stands for that symbol alone, for texts too short for a gram. */
    private static final int ALONE = (GRAMS - 1) & ~SYMBOL_MASK;

    private static final int DIGIT = 27;
    private static final int NOT_ASCII = 28;
    private static final byte[] SYMBOLS = symbols();

    private final byte[] bits;

    GramFilter(byte[] bits) {
        this.bits = bits;
    }

    /** Makes one that is no larger than {@code mostBytes}, and no larger than is of use. */
    static byte[] bitsOf(BitSet grams, int mostBytes) {
        byte[] bits = new byte[Math.min(mostBytes, 2 * grams.cardinality())];
        for (int gram = grams.nextSetBit(0); gram >= 0; gram = grams.nextSetBit(gram + 1)) {
            int bit = bitOf(gram, bits);
            bits[bit / Byte.SIZE] |= (byte) (1 << (bit % Byte.SIZE));
        }
        return bits;
    }

    /** False only if the frame does not have this text, whatever the case of its ASCII letters. */
    public boolean mayHave(byte[] text) {
        int gram = 0;
        for (int i = 0; i < text.length; i++) {
            gram = shift(gram, text[i]);
            if (!has(ALONE | (gram & SYMBOL_MASK)) || (i >= GRAM_BYTES - 1 && !has(gram & (GRAMS - 1)))) {
                return false;
            }
        }
        return true;
    }

    private boolean has(int gram) {
        int bit = bitOf(gram, bits);
        return (bits[bit / Byte.SIZE] & (1 << (bit % Byte.SIZE))) != 0;
    }

    private static int bitOf(int gram, byte[] bits) {
        return (int) ((Integer.toUnsignedLong(gram * 0x9e3779b1) * bits.length * Byte.SIZE) >>> Integer.SIZE);
    }

    private static int shift(int gram, byte next) {
        return (gram << SYMBOL_BITS) | SYMBOLS[next & 0xff];
    }

    private static byte[] symbols() {
        byte[] symbols = new byte[256];
        Arrays.fill(symbols, '0', '9' + 1, (byte) DIGIT);
        Arrays.fill(symbols, 0x80, symbols.length, (byte) NOT_ASCII);
        for (int letter = 0; letter < 26; letter++) {
            symbols['a' + letter] = (byte) (letter + 1);
            symbols['A' + letter] = (byte) (letter + 1);
        }
        return symbols;
    }

    /** Collects the grams of one frame after another. */
    static final class Collector {
        /** Its table, and the results for the most frames that a segment has. */
        static final int MEMORY_BYTES = 4 * GRAMS;

        /** A byte for each gram, because setting a bit would have to read it first. */
        private final byte[] seen = new byte[GRAMS];

        private int last;

        void add(byte[] bytes, int from, int to) {
            int gram = last;
            for (int at = from; at < to; at++) {
                gram = shift(gram, bytes[at]);
                seen[gram & (GRAMS - 1)] = 1;
            }
            last = gram;
        }

        /** Returns the frame's grams, and starts anew. */
        BitSet finish() {
            BitSet grams = new BitSet(GRAMS);
            for (int word = 0; word < GRAMS; word += Long.BYTES) {
                for (long rest = Bytes.getLong(seen, word); rest != 0; rest &= rest - 1) {
                    int gram = word + Long.numberOfTrailingZeros(rest) / Byte.SIZE;
                    grams.set(gram);
                    grams.set(ALONE | (gram & SYMBOL_MASK));
                }
            }
            Arrays.fill(seen, (byte) 0);
            last = 0;
            return grams;
        }
    }
}
