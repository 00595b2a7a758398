package io.pleat.cli.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.Table;
import io.pleat.core.Report;
import io.pleat.core.Report.Fact;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Prints a {@link Report}. */
public final class Reports {
    private Reports() {}

    /** Prints the report of a file, then fails if it tells of damage. */
    public static void print(Shell shell, Report report, boolean json, String file) throws IOException {
        List<Fact> facts = new ArrayList<>(List.of(
                new Fact("format", report.format()),
                Fact.of("packed_bytes", report.packedBytes()),
                Fact.of("plain_bytes", report.plainBytes()),
                new Fact("ratio", (double) report.plainBytes() / report.packedBytes())));
        facts.addAll(report.facts());
        if (json) {
            printJson(shell, facts, report);
        } else {
            printText(shell, facts, report.parts());
        }
        if (!report.damage().isEmpty()) {
            throw new Failure(Input.display(file), report.damage());
        }
    }

    private static void printText(Shell shell, List<Fact> facts, List<List<Fact>> parts) throws IOException {
        Table totals = new Table(1);
        facts.forEach(fact -> totals.add(List.of(label(fact), text(fact))));
        totals.print(shell);
        if (!parts.isEmpty()) {
            Table table = new Table(0);
            table.add(parts.get(0).stream().map(Reports::label).toList());
            parts.forEach(part -> table.add(part.stream().map(Reports::text).toList()));
            shell.print("");
            table.print(shell);
        }
        if (parts.size() == Report.MAX_PARTS) {
            shell.say("pleat: the list stops after " + Report.MAX_PARTS + " rows");
        }
    }

    private static String label(Fact fact) {
        return fact.name().replace('_', ' ');
    }

    private static String text(Fact fact) {
        return fact.value() instanceof Double number
                ? String.format(Locale.ROOT, "%.2f", number)
                : fact.value().toString();
    }

    private static void printJson(Shell shell, List<Fact> facts, Report report) throws IOException {
        try (JsonGenerator json = new JsonFactory().createGenerator(Output.standard(shell))) {
            json.writeStartObject();
            write(json, facts);
            if (!report.damage().isEmpty()) {
                json.writeStringField("damage", report.damage());
            }
            json.writeArrayFieldStart("parts");
            for (List<Fact> part : report.parts()) {
                json.writeStartObject();
                write(json, part);
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private static void write(JsonGenerator json, List<Fact> facts) throws IOException {
        for (Fact fact : facts) {
            json.writeObjectField(fact.name(), fact.value());
        }
    }
}
