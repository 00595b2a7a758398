package io.pleat.savestream;

import io.pleat.core.Level;

/**
 * How a savestream is written.
 *
 * @param plain write what the Python program would: no checksums, and a refusal for a state that only Pleat's own
 *     keys could hold
 * @param bare leave out the zstd envelope. A file that is added to stays as it is.
 * @param level how hard the envelope tries
 */
public record SavestreamOptions(boolean plain, boolean bare, Level level) {
    /** With checksums, inside zstd. */
    public static final SavestreamOptions DEFAULT = new SavestreamOptions(false, false, Level.FAST);

    public SavestreamOptions withPlain(boolean plain) {
        return new SavestreamOptions(plain, bare, level);
    }

    public SavestreamOptions withBare(boolean bare) {
        return new SavestreamOptions(plain, bare, level);
    }

    public SavestreamOptions withLevel(Level level) {
        return new SavestreamOptions(plain, bare, level);
    }
}
