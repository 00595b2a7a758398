package io.pleat.savestream;

import io.pleat.core.Level;

/**
 * How a savestream is written.
 *
 * @param plain write what the Python program would: no checksums, and a refusal for a state that only Pleat's own
 *     keys could hold
 * @param zstd wrap it in the zstd envelope
 * @param level how hard the envelope tries
 */
public record SavestreamOptions(boolean plain, boolean zstd, Level level) {
    /** With checksums, inside zstd. */
    public static final SavestreamOptions DEFAULT = new SavestreamOptions(false, true, Level.FAST);
}
