package io.pleat.core.internal.text;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number's significant digits, for respelling. Languages agree on the shortest digits of a double, and differ in
 * where they change to an exponent. The value is 0.digits times ten to the power of {@code point}; zero has no digits.
 */
public record Decimal(boolean negative, String digits, int point) {
    private static final Pattern NUMBER = Pattern.compile("(-?)(\\d+)(?:\\.(\\d+))?(?:[eE]([-+]?\\d{1,4}))?");

    public static Optional<Decimal> parse(String text) {
        Matcher parts = NUMBER.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String all = parts.group(2) + Objects.requireNonNullElse(parts.group(3), "");
        int first = 0;
        int end = all.length();
        while (first < end && all.charAt(first) == '0') {
            first++;
        }
        while (end > first && all.charAt(end - 1) == '0') {
            end--;
        }
        int exponent = parts.group(4) == null ? 0 : Integer.parseInt(parts.group(4));
        int point = first == end ? 1 : parts.group(2).length() - first + exponent;
        return Optional.of(new Decimal(!parts.group(1).isEmpty(), all.substring(first, end), point));
    }

    /**
     * Writes it without an exponent if its point is within these bounds; a whole number then gets {@code afterWhole}.
     */
    public String spell(int lowestPoint, int highestPoint, String afterWhole, int exponentDigits) {
        String sign = negative ? "-" : "";
        if (point < lowestPoint || point > highestPoint) {
            String exponent = Integer.toString(Math.abs(point - 1));
            return sign
                    + digits.charAt(0)
                    + (digits.length() > 1 ? "." + digits.substring(1) : "")
                    + (point > 0 ? "e+" : "e-")
                    + "0".repeat(Math.max(0, exponentDigits - exponent.length()))
                    + exponent;
        }
        if (point <= 0) {
            return sign + "0." + "0".repeat(-point) + digits;
        }
        return point >= digits.length()
                ? sign + digits + "0".repeat(point - digits.length()) + afterWhole
                : sign + digits.substring(0, point) + "." + digits.substring(point);
    }
}
