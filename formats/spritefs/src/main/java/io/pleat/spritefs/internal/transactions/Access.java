package io.pleat.spritefs.internal.transactions;

import io.pleat.spritefs.internal.objects.Node;
import org.jspecify.annotations.Nullable;

/** Who may read a file or folder once it is checked out. */
public enum Access {
    /** As for what it replaces; anyone, if it is new. */
    AS_BEFORE,
    OWNER_ONLY,
    ANYONE;

    boolean isOwnerOnly(@Nullable Node replaced) {
        return this == AS_BEFORE ? replaced != null && replaced.ownerOnly : this == OWNER_ONLY;
    }
}
