package io.pleat.store.internal.catalog;

import io.pleat.core.Level;

/** What a name is given when it is made, and keeps. */
public record Traits(String format, String mediaType, Level level, boolean isLog) {}
