package io.pleat.cli.shell;

import io.pleat.core.internal.text.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Rows printed in columns: text to the left, then numbers to the right. */
public final class Table {
    private final int textColumns;
    private final List<List<String>> rows = new ArrayList<>();

    public Table(int textColumns) {
        this.textColumns = textColumns;
    }

    public static String ratio(long plainBytes, long packedBytes) {
        return String.format(Locale.ROOT, "%.2f", (double) plainBytes / Math.max(packedBytes, 1));
    }

    public void add(List<String> row) {
        rows.add(row.stream().map(Printable::of).toList());
    }

    public void print(Shell shell) throws IOException {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int i = 0; i < row.size(); i++) {
                widths[i] = Math.max(widths[i], row.get(i).length());
            }
        }
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int i = 0; i < row.size(); i++) {
                String padding = " ".repeat(widths[i] - row.get(i).length());
                line.add(i < textColumns ? row.get(i) + padding : padding + row.get(i));
            }
            shell.print(line.toString().stripTrailing());
        }
    }
}
