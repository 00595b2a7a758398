package io.pleat.bench.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The table of figures, in Markdown. */
public final class Results {
    private final List<String> rows = new ArrayList<>();
    private String suite = "";

    public void begin(String name) {
        suite = name;
    }

    /** A figure that has no target. */
    public void add(String figure, String measured) {
        add(figure, measured, "", "");
    }

    public void add(String figure, String measured, String must, String aim) {
        rows.add("| " + String.join(" | ", suite, figure, measured, must, aim) + " |");
        System.err.println("  " + figure + ": " + measured);
    }

    public void print() {
        System.out.println("| Suite | Figure | Measured | Must | Aim |\n|---|---|---|---|---|");
        rows.forEach(System.out::println);
    }

    @com.google.errorprone.annotations.FormatMethod
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
