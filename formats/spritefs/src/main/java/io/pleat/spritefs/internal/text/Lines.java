package io.pleat.spritefs.internal.text;

/** The lines from {@code first} to before {@code end}. */
public record Lines(int first, int end) {
    public boolean overlaps(Lines other) {
        return first < other.end && other.first < end;
    }

    public Lines shifted(int by) {
        return new Lines(first + by, (int) Math.min(Integer.MAX_VALUE, (long) end + by));
    }
}
