package io.pleat.dedup;

import io.pleat.core.store.StoredFormat;
import io.pleat.core.testing.Data;
import io.pleat.dedup.internal.store.Sizes;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Inputs that share chunks, as versions of one thing do. */
final class Versions {
    /** So small that a megabyte fills several packs, manifests, windows and passes, and overflows the cache. */
    static final Sizes SMALL = new Sizes(32, 8, 128, 64 << 10, 8 << 10, 1);

    private Versions() {}

    static StoredFormat format(Sizes sizes) {
        return new StoredDedup(new DedupFormat().info(), sizes);
    }

    /** A copy in which every {@code step} bytes, {@code length} of them are new. */
    static byte[] edited(byte[] base, long seed, int step, int length) {
        byte[] bytes = base.clone();
        for (int at = step / 3; at + length <= bytes.length; at += step) {
            System.arraycopy(Data.random(seed * 1_000_003 + at, length), 0, bytes, at, length);
        }
        return bytes;
    }

    /** Pieces of {@code base} from all over it, in no order. */
    static byte[] shuffled(byte[] base, long seed, int pieces, int length) {
        return Data.join(new SplittableRandom(seed)
                .ints(pieces, 0, base.length - length)
                .mapToObj(at -> Arrays.copyOfRange(base, at, at + length))
                .toList());
    }
}
