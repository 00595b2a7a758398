package io.pleat.dedup.internal.store;

import static java.util.Objects.requireNonNull;

import io.pleat.core.store.BlobId;
import org.jspecify.annotations.Nullable;

/** A pack as one job knows it. One that the job writes has no id until it has been sent. */
final class Pack {
    /** Whether the job may rely on it. */
    enum State {
        UNCHECKED,
        SOUND,
        REFUSED
    }

    State state;

    private volatile @Nullable BlobId id;

    /** A pack that is being written. */
    Pack() {
        state = State.SOUND;
    }

    /** A pack that was found in the store. */
    Pack(BlobId id) {
        this.id = id;
        state = State.UNCHECKED;
    }

    BlobId id() {
        return requireNonNull(id, "the pack has not been sent");
    }

    void sentAs(BlobId blob) {
        id = blob;
    }
}
