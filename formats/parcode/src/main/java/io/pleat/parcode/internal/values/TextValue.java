package io.pleat.parcode.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.pleat.core.FormatException;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.ReadBudget;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A value that is at hand as compact JSON text. */
public final class TextValue implements Value {
    private final String text;

    public TextValue(byte[] bytes, int from, int to, ReadBudget budget) throws IOException {
        budget.hold(4L * (to - from));
        this.text = new String(bytes, from, to - from, UTF_8);
    }

    private TextValue(String text) {
        this.text = text;
    }

    private interface PartConsumer {
        /** {@code name} is null for an array's item. */
        void accept(long index, @Nullable String name, int from, int to) throws IOException;
    }

    @Override
    public void write(Buffer out) throws IOException {
        out.put(text.getBytes(UTF_8));
    }

    /** Of members with the same name, the last counts, as in most parsers. */
    @Override
    public @Nullable Value child(String step) throws IOException {
        long wanted = Value.index(step);
        int[] range = {0, 0};
        forEachPart((index, name, from, to) -> {
            if (name == null ? index == wanted : name.equals(step)) {
                range[0] = from;
                range[1] = to;
            }
        });
        return range[1] == 0 ? null : new TextValue(text.substring(range[0], range[1]));
    }

    @Override
    public long length() throws IOException {
        return text.startsWith("[") || text.startsWith("{")
                ? forEachPart((index, name, from, to) -> {})
                : Value.super.length();
    }

    @Override
    public void writeSlice(long start, long end, Buffer out) throws IOException {
        if (!text.startsWith("[")) {
            throw Value.notA("an array");
        }
        out.put('[');
        forEachPart((index, name, from, to) -> {
            if (index >= start && index < end) {
                // An item after the first takes the comma before it along.
                out.put(text.substring(index == start ? from : from - 1, to).getBytes(UTF_8));
            }
        });
        out.put(']');
    }

    @Override
    public void writeKeys(Buffer out) throws IOException {
        if (!text.startsWith("{")) {
            throw Value.notA("an object");
        }
        out.put('[');
        forEachPart((index, name, from, to) -> {
            if (index > 0) {
                out.put(',');
            }
            JsonText.putString(out, requireNonNull(name));
        });
        out.put(']');
    }

    /** Returns how many there are. */
    private long forEachPart(PartConsumer consumer) throws IOException {
        try (JsonParser parser = JsonInput.FACTORY.createParser(text)) {
            JsonToken first = parser.nextToken();
            long count = 0;
            while (first != null && first.isStructStart() && !parser.nextToken().isStructEnd()) {
                String name = null;
                if (first == JsonToken.START_OBJECT) {
                    name = parser.currentName();
                    parser.nextToken();
                }
                int from = (int) parser.currentTokenLocation().getCharOffset();
                parser.skipChildren().finishToken();
                int to = parser.currentToken().isScalarValue() && parser.currentToken() != JsonToken.VALUE_STRING
                        ? from + parser.getTextLength()
                        : (int) parser.currentLocation().getCharOffset();
                consumer.accept(count++, name, from, to);
            }
            return count;
        } catch (JsonProcessingException e) {
            throw new FormatException(FormatException.Reason.CORRUPT, "a stored value is not JSON");
        }
    }
}
