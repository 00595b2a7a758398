package io.pleat.core.internal.text;

import io.pleat.core.internal.files.FileNames;

/** Keeps users' text from acting on a terminal or forging a log line. */
public final class Printable {
    private Printable() {}

    /** Escapes control characters, line breaks, invisible marks, and the bytes of a name that are not text. */
    public static String of(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    safe.append(String.format("\\u%04x", c));
                case Character.SURROGATE -> {
                    int raw = FileNames.escapedByte(c);
                    safe.append(raw < 0 ? String.format("\\u%04x", c) : String.format("\\x%02x", raw));
                }
                default -> safe.appendCodePoint(c);
            }
        });
        return safe.toString();
    }

    /** As {@link #of}, cut short so that a huge name cannot swell a message. */
    public static String brief(String text, int maxLength) {
        return text.length() <= maxLength ? of(text) : of(text.substring(0, maxLength)) + "...";
    }
}
