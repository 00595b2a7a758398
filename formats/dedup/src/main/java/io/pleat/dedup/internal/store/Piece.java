package io.pleat.dedup.internal.store;

import io.pleat.dedup.internal.packs.Frame;

/**
 * Bytes of one frame that a read wants.
 *
 * @param pack the pack's place in the manifest's list
 * @param from where they start among the frame's plain bytes
 * @param target where they go in the window that is being assembled
 */
record Piece(int pack, Frame frame, int from, int length, int target) {}
