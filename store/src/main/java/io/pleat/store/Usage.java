package io.pleat.store;

/** How much one format holds. A blob that several names share counts once in {@code storedBytes}. */
public record Usage(String format, long names, long plainBytes, long storedBytes) {}
