package io.pleat.dedup.internal.store;

/** Where a chunk is kept: its pack, and its number there. */
record Place(Pack pack, int chunk) {}
