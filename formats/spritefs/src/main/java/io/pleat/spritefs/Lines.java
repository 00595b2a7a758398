package io.pleat.spritefs;

/** The lines from {@code first} to before {@code end}. */
record Lines(int first, int end) {
    boolean overlaps(Lines other) {
        return first < other.end && other.first < end;
    }

    Lines shifted(int by) {
        return new Lines(first + by, (int) Math.min(Integer.MAX_VALUE, (long) end + by));
    }
}
