package io.pleat.spritefs;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A series that is read from the repository one item at a time. */
@FunctionalInterface
public interface Steps<T> {
    /** Returns null after the last. */
    @Nullable
    T next() throws IOException;
}
