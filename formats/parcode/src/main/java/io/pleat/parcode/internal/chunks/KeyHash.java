package io.pleat.parcode.internal.chunks;

import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;

/** The hash that picks a key's bucket: xxHash64 with seed 0, as in the crate. */
public final class KeyHash {
    private static final XXHash64 HASH = XXHashFactory.safeInstance().hash64();

    private KeyHash() {}

    public static long of(byte[] bytes, int from, int length) {
        return HASH.hash(bytes, from, length, 0);
    }
}
