package io.pleat.core;

import java.util.List;
import java.util.NoSuchElementException;

/**
 * The structure of a packed stream.
 *
 * @param format the format's name
 * @param packedBytes the stream's size, with its envelope if it has one
 * @param plainBytes the size that it unpacks to
 * @param facts what holds for the whole stream
 * @param parts the facts of each segment or frame, up to {@link #MAX_PARTS}
 * @param damage empty for a sound stream; else what is wrong with its end, which the rest of the report stops short of
 */
public record Report(
        String format, long packedBytes, long plainBytes, List<Fact> facts, List<List<Fact>> parts, String damage) {
    /** A report lists no more parts than this, so that its size does not grow with the stream. */
    public static final int MAX_PARTS = 2000;

    public Report {
        facts = List.copyOf(facts);
        parts = parts.stream().map(List::copyOf).toList();
    }

    /** A named value: a {@link Long}, a {@link Double} or a {@link String}. */
    public record Fact(String name, Object value) {
        public Fact {
            if (!(value instanceof Long || value instanceof Double || value instanceof String)) {
                throw new IllegalArgumentException(name + " is not a Long, Double or String");
            }
        }

        public static Fact of(String name, long value) {
            return new Fact(name, value);
        }
    }

    /** Returns the value of the fact of this name. */
    public Object fact(String name) {
        return facts.stream()
                .filter(fact -> fact.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new NoSuchElementException(name))
                .value();
    }
}
