package io.pleat.store;

import io.pleat.core.store.Selection;

/**
 * Where an append landed.
 *
 * @param entry the name afterwards
 * @param offset where the new bytes start, counted as a {@link Selection.Range} is
 * @param size how many plain bytes were added
 * @param repeated whether its key had landed before, in which case the other figures are of that first time
 */
public record Appended(Entry entry, long offset, long size, boolean repeated) {}
