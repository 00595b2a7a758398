package io.pleat.core;

/** How hard a writer tries. Every reader reads both. */
public enum Level {
    FAST,
    BEST
}
