package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import io.pleat.core.testing.FormatContract;
import io.pleat.spritefs.internal.objects.Hashes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpritefsFormatTest extends FormatContract {
    private final Workspace workspace = new Workspace();

    @Override
    protected Format format() {
        return new SpritefsFormat();
    }

    @Override
    protected byte[] sample(long seed, int size) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordWriter writer = new RecordWriter(out, StreamKind.FORWARD, null, workspace)) {
            for (long lsn = 1; out.size() < size; lsn++) {
                byte[] text = Data.join(Data.logLines(seed + lsn, 1 + (int) (lsn % 5)));
                Body body = new Body.CreateObject(Hashes.ofBlob(text), 1, Content.of(text));
                writer.write(new SpriteRecord(lsn, 0, lsn, lsn - 1, body));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({"sample.hist,HISTORY", "sample.fwd,FORWARD", "sample.bwd,BACKWARD"})
    void dumpsLoadsAndPacksTheVectors(String name, StreamKind kind) throws IOException {
        byte[] stream = Data.fixture(name);
        byte[] dumped = dump(Data.chopped(stream, 1, 3), kind, null);
        assertThat(values(dumped)).isEqualTo(values(Data.fixture(name + ".jsonl")));
        assertThat(values(dump(Data.stream(load(dumped, kind, null)), kind, null)))
                .isEqualTo(values(dumped));
        assertThat(decompress(Data.stream(compress(Data.stream(stream), Options.DEFAULT))))
                .isEqualTo(stream);
    }

    @Test
    void loadIsTheInverseOfDumpForBinaryContentUnknownTypesAndReservedFlags() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordWriter writer = new RecordWriter(out, StreamKind.FORWARD, null, workspace)) {
            writer.write(
                    new SpriteRecord(1, 0, 5, 0, new Body.CreateObject(Hash.ZERO, 1, Content.of(Data.hex("ff00fe")))));
            writer.write(new SpriteRecord(2, 0x8000, 6, 1, new Body.Opaque(99, Content.of(Data.random(1, 40)))));
        }
        byte[] dumped = dump(Data.stream(out.toByteArray()), StreamKind.FORWARD, null);
        assertThat(load(dumped, StreamKind.FORWARD, null)).isEqualTo(out.toByteArray());
    }

    @Test
    void loadsLinesInAnyEncodingAndLineEnd() throws IOException {
        byte[] clean = Data.fixture("sample.hist.jsonl");
        String saved = (char) 0xfeff + new String(clean, UTF_8).replace("\n", "\r\n");
        for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            assertThat(load(saved.getBytes(charset), StreamKind.HISTORY, null))
                    .isEqualTo(load(clean, StreamKind.HISTORY, null));
        }
    }

    @Test
    void meetsCutOrChangedLinesWithAResultOrAFormatError() throws IOException {
        byte[] lines = Data.fixture("sample.fwd.jsonl");
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < lines.length; i++) {
            byte[] changed = i % 2 == 0 ? Arrays.copyOf(lines, i) : lines.clone();
            if (i % 2 == 1) {
                changed[i] = (byte) random.nextInt(32, 127);
            }
            try {
                load(changed, StreamKind.FORWARD, null);
            } catch (FormatException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(lines.length / 2);
    }

    @Test
    void encryptedRecordsCanBeCopiedWithoutTheKeyButNotChanged() throws IOException {
        Key key = Key.of(Data.random(1, 32));
        byte[] lines = Data.fixture("sample.hist.jsonl");
        byte[] sealed = load(lines, StreamKind.HISTORY, key);
        byte[] listed = dump(Data.stream(sealed), StreamKind.HISTORY, null);
        assertThat(new String(listed, UTF_8)).contains("sealed").doesNotContain("author");
        assertThat(load(listed, StreamKind.HISTORY, null)).isEqualTo(sealed);
        assertThat(new String(dump(Data.stream(sealed), StreamKind.HISTORY, key), UTF_8))
                .contains("author");
        assertThat(load(lines, StreamKind.HISTORY, key)).as("fresh nonces").isNotEqualTo(sealed);
        assertThat(catchThrowableOfType(
                                FormatException.class,
                                () -> dump(Data.stream(sealed), StreamKind.HISTORY, Key.of(Data.random(2, 32))))
                        .reason())
                .isEqualTo(Reason.BAD_KEY);
        sealed[10] ^= 1;
        assertThatThrownBy(() -> dump(Data.stream(sealed), StreamKind.HISTORY, key))
                .isInstanceOf(FormatException.class);
    }

    @Test
    void hashesAsBlake3sPublishedVectorsSay() {
        assertThat(Hashes.ofBlob(new byte[0]))
                .hasToString("af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262");
        assertThat(Hashes.ofBlob(new byte[1]))
                .hasToString("2d3adedff11b61f14c886e35afa036736dcd87a74d27b5c1510225d0f592e213");
        byte[] twoChunks = new byte[1025];
        for (int i = 0; i < twoChunks.length; i++) {
            twoChunks[i] = (byte) (i % 251);
        }
        assertThat(Hashes.ofBlob(twoChunks))
                .hasToString("d00278ae47eb27b34faecf67b4fe263f82d5412916c1ffd97c8cb7fb814b8444");
    }

    private byte[] dump(InputStream stream, StreamKind kind, Key key) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordReader reader = new RecordReader(stream, kind, key, workspace)) {
            JsonLines.dump(reader, out);
        }
        return out.toByteArray();
    }

    private byte[] load(byte[] lines, StreamKind kind, Key key) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        JsonLines.load(Data.chopped(lines, 1, 50), kind, key, out, workspace);
        return out.toByteArray();
    }

    /** Every scalar of every line, by its place. */
    private static Map<String, String> values(byte[] lines) throws IOException {
        Map<String, String> values = new TreeMap<>();
        try (JsonParser json = new JsonFactory().createParser(lines)) {
            int line = 0;
            for (JsonToken token; (token = json.nextToken()) != null; ) {
                line += json.getParsingContext().inRoot() ? 1 : 0;
                values.put(
                        line + " " + json.getParsingContext().pathAsPointer() + " "
                                + (token.isStructEnd() ? "" : token),
                        token.isStructEnd() ? "" : json.getText());
            }
        }
        values.values().removeIf(String::isEmpty);
        return values;
    }
}
