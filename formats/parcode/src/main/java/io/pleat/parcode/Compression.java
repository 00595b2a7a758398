package io.pleat.parcode;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a chunk's payload is stored. */
public enum Compression {
    NONE(0),
    /** The raw size as a little-endian u32, then one LZ4 block. */
    LZ4(1),
    /** One zstd frame. The crate keeps this number for it, and cannot read it. */
    ZSTD(2);

    private static final List<Compression> BY_NUMBER = List.of(NONE, LZ4, ZSTD);

    /** Its number in the file. */
    final int number;

    Compression(int number) {
        this.number = number;
    }

    static @Nullable Compression numbered(int number) {
        return number < BY_NUMBER.size() ? BY_NUMBER.get(number) : null;
    }
}
