package io.pleat.parcode;

import io.pleat.core.Level;

/**
 * How a file is written.
 *
 * @param compression for every chunk for which a schema names none. A chunk that would not shrink is stored as it is.
 * @param level how hard compression tries
 */
public record ParcodeOptions(Compression compression, Level level) {
    /** LZ4, fast. */
    public static final ParcodeOptions DEFAULT = new ParcodeOptions(Compression.LZ4, Level.FAST);
}
