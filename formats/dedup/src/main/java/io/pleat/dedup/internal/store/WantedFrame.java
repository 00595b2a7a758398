package io.pleat.dedup.internal.store;

import io.pleat.core.store.BlobId;
import io.pleat.dedup.internal.packs.Frame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A frame, and the pieces of it that one window wants.
 *
 * @param slot where the cache keeps its plain bytes, if it does
 */
record WantedFrame(BlobId pack, Frame frame, List<Piece> pieces, FrameCache.@Nullable Slot slot) {
    void copy(byte[] plain, byte[] window) {
        for (Piece piece : pieces) {
            System.arraycopy(plain, piece.from(), window, piece.target(), piece.length());
        }
    }

    /** Where the first of its pieces goes. */
    int firstTarget() {
        return pieces.get(0).target();
    }
}
