package io.pleat.dedup.internal.packs;

import io.pleat.core.FormatException;

/** Tells bytes of a later release from damaged ones. */
final class Versions {
    private Versions() {}

    static void require(String what, int found, int known) throws FormatException {
        if (found != known) {
            throw new FormatException(
                    FormatException.Reason.UNSUPPORTED,
                    what + " has version " + Integer.toUnsignedString(found) + ", and this release reads only "
                            + known);
        }
    }
}
