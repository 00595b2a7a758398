package io.pleat.spritefs.internal.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.text.JsonErrors;
import io.pleat.core.internal.text.TextInput;
import io.pleat.spritefs.Body;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.SpriteRecord;
import io.pleat.spritefs.StreamKind;
import io.pleat.spritefs.internal.fields.CustomTypes;
import io.pleat.spritefs.internal.fields.Layout;
import io.pleat.spritefs.internal.fields.MapSink;
import io.pleat.spritefs.internal.fields.MapSource;
import io.pleat.spritefs.internal.fields.RecordTypes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Converts between records and JSON Lines. */
public final class RecordJson {
    private static final JsonFactory JSON = new JsonFactoryBuilder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(16)
                    .maxStringLength(2 * Header.MAX_BODY_BYTES)
                    .build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .rootValueSeparator("")
            .build();

    private RecordJson() {}

    /** Writes a line for each record. Returns how many of them were sealed. */
    public static long dump(RecordInput records, OutputStream out) throws IOException {
        long sealed = 0;
        try (JsonGenerator json = JSON.createGenerator(new OutputStreamWriter(out, UTF_8))) {
            for (SpriteRecord record; (record = records.next()) != null; ) {
                write(json, line(record, records.codec));
                json.writeRaw('\n');
                sealed += record.body() instanceof Body.Sealed ? 1 : 0;
            }
        }
        return sealed;
    }

    /** Without a kind, the names in the lines stand for it. */
    public static void load(
            InputStream lines,
            @Nullable StreamKind kind,
            @Nullable CipherKey key,
            OutputStream out,
            Workspace workspace)
            throws IOException {
        if (kind == null && key != null) {
            throw new FormatException(FormatException.Reason.BAD_KEY, "encrypting needs the stream's kind");
        }
        BufferedOutputStream buffered = new BufferedOutputStream(out, 64 << 10);
        try (JsonParser json = JSON.createParser(new TextInput(lines));
                RecordOutput writer = new RecordOutput(
                        buffered, Objects.requireNonNullElse(kind, StreamKind.FORWARD), key, workspace)) {
            try {
                while (json.nextToken() != null) {
                    if (!json.isExpectedStartObjectToken() || !(read(json) instanceof Map<?, ?> line)) {
                        throw MapSource.misfit(
                                "it must be a JSON object: the input is JSON Lines, with a record on each");
                    }
                    writer.write(record(line), kind == null);
                }
            } catch (JsonProcessingException e) {
                String cause = JsonErrors.cause(e.getOriginalMessage());
                throw new FormatException(
                        FormatException.Reason.CORRUPT,
                        "line " + json.currentLocation().getLineNr() + ": not JSON: " + cause);
            } catch (FormatException e) {
                throw e.within("line " + json.currentLocation().getLineNr(), -1);
            }
        }
        buffered.flush();
    }

    private static Map<String, @Nullable Object> line(SpriteRecord record, RecordCodec codec) throws FormatException {
        Body.TypeRegistration custom = codec.customTypes.at(record.type(), record.lsn());
        String name = record.lsn() == 0
                ? "dictionary"
                : custom != null ? custom.name() : RecordTypes.name(record.type(), codec.kind);
        boolean foreign =
                record.body() instanceof Body.Opaque && record.lsn() != 0 && record.type() > RecordTypes.LAST_CUSTOM;
        Map<String, @Nullable Object> line = new LinkedHashMap<>();
        line.put("lsn", record.lsn() == 0 ? null : record.lsn());
        line.put("record_type", (long) record.type());
        line.put("name", foreign ? null : name);
        line.put("flags", (long) record.flags());
        line.put("timestamp_ns", record.timestampNs());
        line.put("prev_lsn", record.prevLsn());
        if (record.body() instanceof Body.Opaque opaque) {
            line.put("opaque", opaque.bytes());
        } else if (record.body() instanceof Body.Sealed sealed) {
            line.put("sealed", sealed.bytes());
        } else if (record.body() instanceof Body.Custom body) {
            line.put(
                    "fields",
                    MapSink.collect(body, (value, out) -> CustomTypes.write(requireNonNull(custom), value, out), true));
        } else {
            line.put(
                    "fields",
                    MapSink.collect(record.body(), requireNonNull(RecordTypes.layoutOf(record.body()))::write, true));
        }
        return line;
    }

    private static SpriteRecord record(Map<?, ?> line) throws FormatException {
        // Both follow from the rest.
        line.remove("lsn");
        line.remove("name");
        Object fields = line.remove("fields");
        return MapSource.read(line, in -> {
            int type = in.u8("record_type");
            long flags = in.number("flags", Short.BYTES);
            Layout<?> layout = RecordTypes.layout(type, StreamKind.FORWARD);
            Body body;
            if (fields instanceof Map<?, ?> named) {
                Map<String, Object> values = new LinkedHashMap<>();
                named.forEach((key, value) -> values.put(key.toString(), value));
                body = layout == null ? new Body.Custom(type, values) : MapSource.read(values, layout.reader());
            } else {
                body = line.containsKey("sealed")
                        ? new Body.Sealed(type, in.bytes("sealed"))
                        : new Body.Opaque(type, in.bytes("opaque"));
            }
            return new SpriteRecord(0, (int) flags, in.u64("timestamp_ns"), in.u64("prev_lsn"), body);
        });
    }

    private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof Map<?, ?> members) {
            json.writeStartObject();
            for (Map.Entry<?, ?> member : members.entrySet()) {
                json.writeFieldName(member.getKey().toString());
                write(json, member.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(json, item);
            }
            json.writeEndArray();
        } else if (value instanceof Long number) {
            json.writeNumber(Long.toUnsignedString(number));
        } else if (value instanceof Content content) {
            json.writeString(HexFormat.of().formatHex(content.toBytes()));
        } else {
            json.writeString(value == null ? null : value.toString());
        }
    }

    /** What no field can be, such as a negative number, comes back as its token. */
    private static Object read(JsonParser json) throws IOException {
        JsonToken token = json.currentToken();
        if (token == JsonToken.START_OBJECT) {
            Map<String, Object> members = new LinkedHashMap<>();
            for (String name; (name = json.nextFieldName()) != null; ) {
                json.nextToken();
                members.put(name, read(json));
            }
            return members;
        }
        if (token == JsonToken.START_ARRAY) {
            List<Object> items = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(json));
            }
            return items;
        }
        if (token == JsonToken.VALUE_NUMBER_INT
                && json.getBigIntegerValue().signum() >= 0
                && json.getBigIntegerValue().bitLength() <= Long.SIZE) {
            return json.getBigIntegerValue().longValue();
        }
        return token == JsonToken.VALUE_STRING ? json.getText() : token;
    }
}
