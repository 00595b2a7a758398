package io.pleat.spritefs.internal.transactions;

import io.pleat.core.Workspace;
import java.util.function.LongSupplier;

/**
 * What a repository's transactions take from outside. Tests give another clock, or a limit that is quick to reach.
 *
 * @param nanoClock by which locks time out
 * @param maxObjectBytes the largest file, or listing of a folder
 * @param workspace where memory is reserved
 */
public record Environment(LongSupplier nanoClock, int maxObjectBytes, Workspace workspace) {
    /** It leaves room in a record's body for the other fields and for encryption. */
    public static final int MAX_OBJECT_BYTES = 255 << 20;

    public static Environment of(Workspace workspace) {
        return new Environment(System::nanoTime, MAX_OBJECT_BYTES, workspace);
    }
}
