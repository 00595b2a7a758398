package io.pleat.savestream;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as it was written. JavaScript and Python both write the shortest digits that give a double back, and differ
 * only in where they put the point. So it is respelled from its digits, and never passes through a double.
 */
final class JsonNumber {
    private static final Pattern FRACTION = Pattern.compile("(-?)(\\d+)(?:\\.(\\d+))?(?:[eE]([-+]?\\d{1,4}))?");

    private final String python;
    private final String javaScript;

    JsonNumber(String text) {
        boolean integer = text.indexOf('.') < 0 && text.indexOf('e') < 0 && text.indexOf('E') < 0;
        Matcher parts = integer ? null : FRACTION.matcher(text);
        if (parts == null || !parts.matches()) {
            python = text;
            javaScript = text;
            return;
        }
        String all = parts.group(2) + Objects.requireNonNullElse(parts.group(3), "");
        String significant = all.replaceFirst("^0+", "");
        String digits = significant.replaceFirst("0+$", "");
        int exponent = parts.group(4) == null ? 0 : Integer.parseInt(parts.group(4));
        // The value is 0.digits times ten to the power of point.
        int point = parts.group(2).length() - (all.length() - significant.length()) + exponent;
        String sign = parts.group(1);
        if (digits.isEmpty()) {
            python = sign + "0.0";
            javaScript = "0";
        } else {
            python = sign + (point > -4 && point <= 16 ? fixed(digits, point, ".0") : scientific(digits, point, 2));
            javaScript = sign + (point > -6 && point <= 21 ? fixed(digits, point, "") : scientific(digits, point, 1));
        }
    }

    static JsonNumber of(int value) {
        return new JsonNumber(Integer.toString(value));
    }

    /** The value of a node that is a whole number from 0 to 10^18, or else -1. */
    static long count(@Nullable Object node) {
        return node instanceof JsonNumber number ? count(number.javaScript) : -1;
    }

    /** The value of text that is such a number, or else -1. */
    static long count(String text) {
        long value = 0;
        for (int i = 0; i < text.length(); i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9 || i == 18) {
                return -1;
            }
            value = 10 * value + digit;
        }
        return text.isEmpty() ? -1 : value;
    }

    String spelled(Spelling spelling) {
        return spelling == Spelling.PYTHON ? python : javaScript;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof JsonNumber that && python.equals(that.python);
    }

    @Override
    public int hashCode() {
        return python.hashCode();
    }

    @Override
    public String toString() {
        return javaScript;
    }

    private static String fixed(String digits, int point, String afterWhole) {
        if (point <= 0) {
            return "0." + "0".repeat(-point) + digits;
        }
        return point >= digits.length()
                ? digits + "0".repeat(point - digits.length()) + afterWhole
                : digits.substring(0, point) + "." + digits.substring(point);
    }

    private static String scientific(String digits, int point, int exponentDigits) {
        String exponent = Integer.toString(Math.abs(point - 1));
        return digits.charAt(0)
                + (digits.length() > 1 ? "." + digits.substring(1) : "")
                + (point > 0 ? "e+" : "e-")
                + "0".repeat(Math.max(0, exponentDigits - exponent.length()))
                + exponent;
    }
}
