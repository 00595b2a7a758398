package io.pleat.store;

import io.pleat.core.store.Selection;
import java.time.Instant;

/**
 * What a store knows of a name.
 *
 * @param format the name of the format that keeps it
 * @param mediaType the media type that it was put with; may be empty
 * @param plainBytes the size of what {@link Selection#ALL} gives
 * @param storedBytes what its own writes have added to the store; what it shares with earlier names is not counted
 * @param items how many lines, states or records it has, if its format counts any
 * @param modified when it was last put or appended to
 * @param version a text that changes whenever its plain bytes do
 */
public record Entry(
        String name,
        String format,
        String mediaType,
        long plainBytes,
        long storedBytes,
        long items,
        Instant modified,
        String version) {}
