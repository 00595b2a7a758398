package io.pleat.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pleat.spritefs.Change;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * A recorded editing session as change events, made by way of a plain string.
 *
 * @param samples the text after some of the events, by their index
 */
public record EditTrace(List<Change> changes, Map<Integer, String> samples, String endContent) {
    private static final int SAMPLE_EVERY = 9973;

    /** Reads a gzipped trace, none of whose characters lies above U+FFFF. */
    public static EditTrace read(Path file) throws IOException {
        JsonNode trace;
        try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
            trace = new ObjectMapper().readTree(in);
        }
        List<Change> changes = new ArrayList<>();
        Map<Integer, String> samples = new HashMap<>();
        StringBuilder text = new StringBuilder();
        int last = 0;
        int line = 0;
        for (JsonNode transaction : trace.get("txns")) {
            for (JsonNode patch : transaction.get("patches")) {
                int from = patch.get(0).asInt();
                int to = from + patch.get(1).asInt();
                line += breaks(text, last, from) - breaks(text, from, last);
                last = from;
                changes.add(new Change(
                        line,
                        column(text, from),
                        line + breaks(text, from, to),
                        column(text, to),
                        patch.get(2).asText()));
                text.replace(from, to, patch.get(2).asText());
                if (changes.size() % SAMPLE_EVERY == 0) {
                    samples.put(changes.size() - 1, text.toString());
                }
            }
        }
        return new EditTrace(changes, samples, trace.get("endContent").asText());
    }

    private static int breaks(StringBuilder text, int from, int to) {
        return (int)
                IntStream.range(from, to).filter(at -> text.charAt(at) == '\n').count();
    }

    private static int column(StringBuilder text, int at) {
        return at - 1 - text.lastIndexOf("\n", at - 1);
    }
}
