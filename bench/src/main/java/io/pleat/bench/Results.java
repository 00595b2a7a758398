package io.pleat.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The table of figures, in Markdown. */
final class Results {
    private final List<String> rows = new ArrayList<>();
    private String suite = "";

    void begin(String name) {
        suite = name;
    }

    /** A figure that has no target. */
    void add(String figure, String measured) {
        add(figure, measured, "", "");
    }

    void add(String figure, String measured, String must, String aim) {
        rows.add("| " + String.join(" | ", suite, figure, measured, must, aim) + " |");
        System.err.println("  " + figure + ": " + measured);
    }

    void print() {
        System.out.println("| Suite | Figure | Measured | Must | Aim |\n|---|---|---|---|---|");
        rows.forEach(System.out::println);
    }

    @com.google.errorprone.annotations.FormatMethod
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
