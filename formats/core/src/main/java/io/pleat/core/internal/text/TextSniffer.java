package io.pleat.core.internal.text;

/** Tells text from binary data by its control characters, which text in any encoding has few of. */
public final class TextSniffer {
    /** Real logs hold a stray NUL or bell now and then. Random bytes are one tenth control characters. */
    private static final int UNITS_PER_CONTROL = 50;

    private TextSniffer() {}

    public static boolean isText(byte[] head, int length) {
        return hasUtf16Mark(head, length)
                || hasFewControls(head, length)
                || isLatinUtf16(head, length, 0)
                || isLatinUtf16(head, length, 1);
    }

    private static boolean hasUtf16Mark(byte[] head, int length) {
        int mark = length < 2 ? 0 : (head[0] & 0xff) << 8 | (head[1] & 0xff);
        return mark == 0xfffe || mark == 0xfeff;
    }

    private static boolean hasFewControls(byte[] head, int length) {
        int controls = 0;
        for (int i = 0; i < length; i++) {
            controls += isControl(head[i]) ? 1 : 0;
        }
        return controls <= length / UNITS_PER_CONTROL;
    }

    /** Without a mark, UTF-16 shows as printable bytes between zeros. */
    private static boolean isLatinUtf16(byte[] head, int length, int lowByte) {
        int latin = 0;
        for (int i = 0; i + 1 < length; i += 2) {
            latin += head[i + 1 - lowByte] == 0 && !isControl(head[i + lowByte]) ? 1 : 0;
        }
        return latin > 0 && 4 * latin >= 3 * (length / 2);
    }

    private static boolean isControl(byte b) {
        boolean layout = b == '\b' || (b >= '\t' && b <= '\r') || b == 0x1b;
        return b >= 0 && b < ' ' && !layout;
    }
}
