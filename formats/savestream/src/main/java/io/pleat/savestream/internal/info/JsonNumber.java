package io.pleat.savestream.internal.info;

import io.pleat.core.internal.text.Decimal;
import org.jspecify.annotations.Nullable;

/**
 * A number as it was written. JavaScript and Python both write the shortest digits that give a double back, and differ
 * only in where they put the point. So it is respelled from its digits, and never passes through a double.
 */
public final class JsonNumber {
    private final String python;
    private final String javaScript;

    public JsonNumber(String text) {
        boolean integer = text.indexOf('.') < 0 && text.indexOf('e') < 0 && text.indexOf('E') < 0;
        Decimal decimal = integer ? null : Decimal.parse(text).orElse(null);
        python = decimal == null ? text : decimal.spell(-3, 16, ".0", 2);
        javaScript = decimal == null ? text : decimal.digits().isEmpty() ? "0" : decimal.spell(-5, 21, "", 1);
    }

    public static JsonNumber of(int value) {
        return new JsonNumber(Integer.toString(value));
    }

    /** The value of a node that is a whole number from 0 to 10^18, or else -1. */
    public static long count(@Nullable Object node) {
        return node instanceof JsonNumber number ? count(number.javaScript) : -1;
    }

    /** The value of text that is such a number, or else -1. */
    public static long count(String text) {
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

    public String spelled(Spelling spelling) {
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
}
