package io.pleat.parcode.internal.values;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.text.JsonErrors;
import io.pleat.core.internal.text.Printable;
import io.pleat.core.internal.text.TextInput;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** One JSON document being read, in any Unicode encoding. Its errors say where they are. */
public final class JsonInput {
    public static final int MAX_DEPTH = 1000;

    /** Memory is the only limit on a token's length. Names are not pooled, because a large map has millions. */
    static final JsonFactory FACTORY = new JsonFactoryBuilder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .build())
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    /** The parser holds a token in pieces, and then joined. */
    private static final int MEMORY_PER_CHAR = 5;

    public final JsonParser parser;

    private final TextInput text;
    private final Allowance memory;

    /** Reads one value, on whose first token the parser stands, and leaves it on the last. */
    public interface ValueReader<T> {
        T read(JsonInput in) throws IOException;
    }

    private JsonInput(InputStream json, Workspace workspace) throws IOException {
        text = new TextInput(Inputs.notEmpty(json));
        memory = new Allowance(workspace, "a long string");
        parser = FACTORY.createParser(new MeteredText());
    }

    public static <T> T read(InputStream json, Workspace workspace, ValueReader<T> reader) throws IOException {
        JsonInput in = new JsonInput(json, workspace);
        try (JsonParser parser = in.parser) {
            try {
                if (parser.nextToken() == null) {
                    throw in.error(Reason.EMPTY_INPUT, "there is no JSON value", parser.currentLocation());
                }
                T result = reader.read(in);
                if (parser.nextToken() != null) {
                    throw in.error(
                            Reason.CORRUPT,
                            "more follows the JSON value; JSON Lines belong in logstream",
                            parser.currentTokenLocation());
                }
                return result;
            } catch (StreamConstraintsException e) {
                throw in.error(
                        Reason.LIMIT_EXCEEDED,
                        "the JSON nests deeper than " + MAX_DEPTH + " levels",
                        parser.currentLocation());
            } catch (JsonProcessingException e) {
                String cause = JsonErrors.cause(e.getOriginalMessage());
                boolean cut = e instanceof JsonEOFException || cause.contains("end-of-input");
                throw in.error(
                        cut ? Reason.TRUNCATED : Reason.CORRUPT,
                        cut ? "the JSON is cut short" : "not JSON: " + cause,
                        Objects.requireNonNullElse(e.getLocation(), parser.currentLocation()));
            } finally {
                in.memory.release();
            }
        }
    }

    /** The error for a value, at the parser's token, that the schema has no place for. */
    public FormatException mismatch(String cause) {
        String pointer =
                Printable.brief(parser.getParsingContext().pathAsPointer().toString(), 200);
        return error(
                Reason.SCHEMA_MISMATCH,
                "the JSON does not fit the schema at '" + pointer + "': " + cause,
                parser.currentTokenLocation());
    }

    private FormatException error(Reason reason, String cause, JsonLocation place) {
        return new FormatException(
                reason,
                "line " + place.getLineNr() + ", column " + place.getColumnNr() + ": " + cause,
                text.byteOffset(place.getCharOffset()));
    }

    /** Reserves memory for a token as it grows. One is growing if a whole read passes and the parser stays on it. */
    private final class MeteredText extends FilterReader {
        private long tokenStart = -1;
        private long tokenChars;

        MeteredText() {
            super(text);
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            long start = parser.currentTokenLocation().getCharOffset();
            tokenChars = (start == tokenStart ? tokenChars : 0) + length;
            tokenStart = start;
            memory.cover(MEMORY_PER_CHAR * tokenChars);
            return super.read(into, offset, length);
        }
    }
}
