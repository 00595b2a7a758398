package io.pleat.spritefs;

/** Who did something, and when, in nanoseconds since 1970. */
public record Person(String name, String email, long timestampNs) {}
