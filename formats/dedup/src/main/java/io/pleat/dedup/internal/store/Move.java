package io.pleat.dedup.internal.store;

import io.pleat.dedup.internal.packs.Run;

/** The live chunks of a pack have been copied, and the first of them is now at {@code target}. */
record Move(LiveChunks chunks, Place target) {
    /** The same chunks in the new pack, which takes the old one's place in the manifest's list. */
    Run apply(Run run) {
        return new Run(
                run.pack(), target.chunk() + chunks.countBefore(run.first()), run.count(), run.bytes(), run.times());
    }
}
