package io.pleat.parcode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pleat.core.Level;
import io.pleat.core.MemoryPool;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Whole documents through the library, and JSON as values to compare. */
final class Parcodes {
    private Parcodes() {}

    static Schema vectorSchema(String root) throws IOException {
        return Schema.parse(Data.stream(Data.fixture("schema.rs")), root);
    }

    static Schema schema(String source, String root) throws IOException {
        return Schema.parse(Data.stream(source.getBytes(UTF_8)), root);
    }

    static String vectorJson(String name) throws IOException {
        byte[] bytes = Data.fixture(name);
        return new String(name.endsWith(".gz") ? new GZIPInputStream(Data.stream(bytes)).readAllBytes() : bytes, UTF_8);
    }

    static byte[] encode(byte[] json, Schema schema, Compression compression) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace()) {
            Document.encode(Data.stream(json), schema, out, new ParcodeOptions(compression, Level.FAST), workspace);
        }
        return out.toByteArray();
    }

    static byte[] encode(String json, Schema schema) throws IOException {
        return encode(json.getBytes(UTF_8), schema, Compression.LZ4);
    }

    static String read(byte[] file, Schema schema, String pointer) throws IOException {
        try (Workspace workspace = new Workspace(new MemoryPool(200 << 20))) {
            ParcodeFile opened = ParcodeFile.open(Data.stream(file), workspace);
            return text(
                    out -> (schema == null ? Document.of(opened) : Document.of(opened, schema)).write(pointer, out));
        }
    }

    interface Answer {
        void writeTo(OutputStream out) throws IOException;
    }

    static String text(Answer answer) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        answer.writeTo(out);
        return out.toString(UTF_8);
    }

    /** Maps, lists, and scalars as their kind and text. */
    static Object value(String json) throws IOException {
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            parser.nextToken();
            return value(parser);
        }
    }

    private static Object value(JsonParser parser) throws IOException {
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Object> members = new LinkedHashMap<>();
            for (String name; (name = parser.nextFieldName()) != null; ) {
                parser.nextToken();
                members.put(name, value(parser));
            }
            return members;
        }
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<Object> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(value(parser));
            }
            return items;
        }
        return parser.currentToken() + " " + parser.getText();
    }

    /** Goes down random paths, and checks every kind of question against the model. */
    static void assertAnswersLike(Document document, Object model, long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        for (int round = 0; round < 25; round++) {
            String pointer = "";
            for (Object node = model; ; ) {
                String here = pointer;
                List<?> steps = node instanceof Map<?, ?> map
                        ? List.copyOf(map.keySet())
                        : node instanceof List<?> list
                                ? IntStream.range(0, list.size()).boxed().toList()
                                : null;
                if (steps != null) {
                    assertThat(document.length(here)).as(here).isEqualTo(steps.size());
                    assertThatThrownBy(() -> document.length(here + "/99999999"))
                            .hasMessageContaining("no such value");
                }
                if (node instanceof List<?> list) {
                    int start = random.nextInt(list.size() + 1);
                    int end = Math.min(list.size(), start + random.nextInt(3000));
                    assertThat(value(text(out -> document.writeSlice(here, start, end, out))))
                            .as(here)
                            .isEqualTo(list.subList(start, end));
                } else if (steps != null) {
                    assertThat(new HashSet<Object>((List<?>) value(text(out -> document.writeKeys(here, out)))))
                            .as(here)
                            .isEqualTo(steps.stream()
                                    .map(name -> "VALUE_STRING " + name)
                                    .collect(Collectors.toSet()));
                }
                if (steps == null || steps.isEmpty() || (!here.isEmpty() && random.nextInt(6) == 0)) {
                    assertThat(value(text(out -> document.write(here, out))))
                            .as(here)
                            .isEqualTo(node);
                    break;
                }
                Object step = steps.get(random.nextInt(steps.size()));
                node = node instanceof Map<?, ?> map ? map.get(step) : ((List<?>) node).get((Integer) step);
                pointer += "/" + step.toString().replace("~", "~0").replace("/", "~1");
            }
        }
    }
}
