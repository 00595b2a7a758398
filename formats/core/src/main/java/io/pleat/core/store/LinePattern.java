package io.pleat.core.store;

import java.io.IOException;

/**
 * What to look for in each line.
 *
 * @param text a regular expression in RE2's syntax, which is matched in linear time
 * @param literal whether the text stands for itself, as with {@code grep -F}
 * @param ignoreCase whether letter case is ignored
 */
public record LinePattern(String text, boolean literal, boolean ignoreCase) {
    /** Takes the lines that match. */
    @FunctionalInterface
    public interface Listener {
        /** Lines count from 1. The bytes leave out the line feed, and are good only during the call. */
        void line(long number, byte[] bytes, int offset, int length) throws IOException;
    }
}
