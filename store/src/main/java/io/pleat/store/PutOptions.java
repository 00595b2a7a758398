package io.pleat.store;

import io.pleat.core.Level;

/**
 * How to put.
 *
 * @param mediaType chooses the format, as for compressing; if it is empty or no format claims it, the first bytes decide
 * @param replace whether a name that exists may be replaced
 * @param packed whether the input is already a file of one of the formats
 */
public record PutOptions(String mediaType, Level level, boolean replace, boolean packed) {
    public static final PutOptions DEFAULT = new PutOptions("", Level.FAST, false, false);

    public PutOptions withMediaType(String mediaType) {
        return new PutOptions(mediaType, level, replace, packed);
    }

    public PutOptions withLevel(Level level) {
        return new PutOptions(mediaType, level, replace, packed);
    }

    public PutOptions withReplace(boolean replace) {
        return new PutOptions(mediaType, level, replace, packed);
    }

    public PutOptions withPacked(boolean packed) {
        return new PutOptions(mediaType, level, replace, packed);
    }
}
