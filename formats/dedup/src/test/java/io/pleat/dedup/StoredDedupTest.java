package io.pleat.dedup;

import io.pleat.core.Format;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.testing.Data;
import io.pleat.store.testing.StoredFormatContract;

class StoredDedupTest extends StoredFormatContract {
    @Override
    protected StoredFormat format() {
        return codec().stored();
    }

    @Override
    protected Format codec() {
        return new DedupFormat();
    }

    /** All seeds begin alike, so a short sample uses a part of a longer one's pack. */
    @Override
    protected byte[] sample(long seed, int size) {
        return Data.join(Data.random(-1, size * 3 / 4), Data.mixed(seed, size - size * 3 / 4));
    }
}
