package io.pleat.core;

/**
 * The choices that every format's {@link Format#compress} takes.
 *
 * @param level how hard to try
 * @param bare leave out the zstd envelope, where the format has one
 */
public record Options(Level level, boolean bare) {
    public static final Options DEFAULT = new Options(Level.FAST, false);
}
