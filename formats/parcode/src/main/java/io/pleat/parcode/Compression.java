package io.pleat.parcode;

/** How a chunk's payload is stored. */
public enum Compression {
    NONE,
    /** The raw size as a little-endian u32, then one LZ4 block. */
    LZ4,
    /** One zstd frame. The crate keeps a number for it, and cannot read it. */
    ZSTD
}
