package io.pleat.savestream.internal.info;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.text.JsonErrors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON as a tree that keeps member order and every digit. A node is a {@code Map}, a {@code List}, a {@code String},
 * a {@code Boolean}, a {@link JsonNumber} or {@link Null#NULL}.
 */
public final class Json {
    /** For an info block. A patch wraps its values a few levels deeper. */
    static final int MAX_DEPTH = 500;

    /** For an info block or a patch. Real ones have a few KiB, or a few MiB with a large file system. */
    public static final int MAX_BYTES = 64 << 20;

    /** What a byte of JSON may cost as a tree, together with its copies as text. */
    public static final int MEMORY_PER_BYTE = 48;

    enum Null {
        NULL
    }

    private static final JsonFactory FACTORY = new JsonFactoryBuilder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH + 8)
                    .maxStringLength(MAX_BYTES)
                    .build())
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            .build();

    private Json() {}

    /** Parses UTF-8; {@code what} names it in an error. */
    public static Object parse(byte[] text, String what) throws IOException {
        try (JsonParser parser = FACTORY.createParser(text)) {
            if (parser.nextToken() == null) {
                throw new FormatException(Reason.CORRUPT, what + " is empty");
            }
            Object value = read(parser);
            if (parser.nextToken() != null) {
                throw new FormatException(Reason.CORRUPT, what + " holds more than one JSON value");
            }
            return value;
        } catch (com.fasterxml.jackson.core.exc.StreamConstraintsException e) {
            throw new FormatException(
                    Reason.LIMIT_EXCEEDED,
                    what + " is past a limit: " + e.getOriginalMessage().replaceAll(", from `.*`", ""));
        } catch (JsonProcessingException e) {
            throw new FormatException(
                    Reason.CORRUPT, what + " is not JSON: " + JsonErrors.cause(e.getOriginalMessage()));
        }
    }

    @SuppressWarnings("unchecked") // Every map in a tree has these types.
    public static @Nullable Map<String, Object> asObject(@Nullable Object node) {
        return node instanceof Map ? (Map<String, Object>) node : null;
    }

    @SuppressWarnings("unchecked") // And so has every list.
    public static @Nullable List<Object> asArray(@Nullable Object node) {
        return node instanceof List ? (List<Object>) node : null;
    }

    private static Object read(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                Map<String, Object> members = new LinkedHashMap<>();
                for (String name; (name = parser.nextFieldName()) != null; ) {
                    parser.nextToken();
                    members.put(name, read(parser));
                }
                yield members;
            }
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(read(parser));
                }
                yield items;
            }
            case VALUE_STRING -> parser.getText();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> new JsonNumber(parser.getText());
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            default -> Null.NULL;
        };
    }
}
