package io.pleat.core.internal;

import static java.lang.Long.rotateLeft;

/** xxHash64 with seed 0. The one in lz4-java is found by reflection, which a native image does not have. */
public final class XxHash64 {
    private static final long PRIME_1 = 0x9e3779b185ebca87L;
    private static final long PRIME_2 = 0xc2b2ae3d27d4eb4fL;
    private static final long PRIME_3 = 0x165667b19e3779f9L;
    private static final long PRIME_4 = 0x85ebca77c2b2ae63L;
    private static final long PRIME_5 = 0x27d4eb2f165667c5L;
    private static final int STRIPE_BYTES = 4 * Long.BYTES;

    @SuppressWarnings("ConstantOverflow") // The hash counts modulo 2^64.
    private final long[] lanes = {PRIME_1 + PRIME_2, PRIME_2, 0, -PRIME_1};

    private final byte[] partStripe = new byte[STRIPE_BYTES];
    private long total;

    public static long of(byte[] bytes, int from, int length) {
        if (length < STRIPE_BYTES) {
            return finish(PRIME_5 + length, bytes, from, from + length);
        }
        XxHash64 hash = new XxHash64();
        hash.update(bytes, from, length);
        return hash.digest();
    }

    public void update(byte[] bytes, int from, int length) {
        int waiting = (int) (total % STRIPE_BYTES);
        int at = from;
        int end = from + length;
        total += length;
        if (waiting > 0 && length >= STRIPE_BYTES - waiting) {
            System.arraycopy(bytes, at, partStripe, waiting, STRIPE_BYTES - waiting);
            takeStripe(partStripe, 0);
            at += STRIPE_BYTES - waiting;
            waiting = 0;
        }
        for (; end - at >= STRIPE_BYTES; at += STRIPE_BYTES) {
            takeStripe(bytes, at);
        }
        System.arraycopy(bytes, at, partStripe, waiting, end - at);
    }

    /** The hash of all the bytes so far. */
    public long digest() {
        long hash = PRIME_5;
        if (total >= STRIPE_BYTES) {
            hash = rotateLeft(lanes[0], 1)
                    + rotateLeft(lanes[1], 7)
                    + rotateLeft(lanes[2], 12)
                    + rotateLeft(lanes[3], 18);
            for (long lane : lanes) {
                hash = (hash ^ round(0, lane)) * PRIME_1 + PRIME_4;
            }
        }
        return finish(hash + total, partStripe, 0, (int) (total % STRIPE_BYTES));
    }

    private void takeStripe(byte[] bytes, int at) {
        for (int i = 0; i < 4; i++) {
            lanes[i] = round(lanes[i], Bytes.getLong(bytes, at + Long.BYTES * i));
        }
    }

    private static long round(long lane, long input) {
        return rotateLeft(lane + input * PRIME_2, 31) * PRIME_1;
    }

    /** Takes in the bytes that fill no stripe, and mixes the result. */
    private static long finish(long start, byte[] bytes, int from, int end) {
        long hash = start;
        int at = from;
        for (; end - at >= Long.BYTES; at += Long.BYTES) {
            hash = rotateLeft(hash ^ round(0, Bytes.getLong(bytes, at)), 27) * PRIME_1 + PRIME_4;
        }
        for (; end - at >= Integer.BYTES; at += Integer.BYTES) {
            hash = rotateLeft(hash ^ (Bytes.getUnsignedInt(bytes, at) * PRIME_1), 23) * PRIME_2 + PRIME_3;
        }
        for (; at < end; at++) {
            hash = rotateLeft(hash ^ ((bytes[at] & 0xffL) * PRIME_5), 11) * PRIME_1;
        }
        hash = (hash ^ (hash >>> 33)) * PRIME_2;
        hash = (hash ^ (hash >>> 29)) * PRIME_3;
        return hash ^ (hash >>> 32);
    }
}
