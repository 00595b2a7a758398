package io.pleat.core.internal.text;

import java.util.HexFormat;

/** The escapes on which JavaScript, Python and serde_json agree. They differ only in which characters get one. */
public final class JsonEscape {
    private static final String SHORT = "\"\\\b\f\n\r\t";
    private static final String SHORT_LETTERS = "\"\\bfnrt";

    private JsonEscape() {}

    /** Whether JSON forbids this character inside a string. */
    public static boolean isNeeded(int c) {
        return c < ' ' || c == '"' || c == '\\';
    }

    public static String of(char c) {
        int known = SHORT.indexOf(c);
        return known >= 0
                ? "\\" + SHORT_LETTERS.charAt(known)
                : "\\u" + HexFormat.of().toHexDigits(c);
    }
}
