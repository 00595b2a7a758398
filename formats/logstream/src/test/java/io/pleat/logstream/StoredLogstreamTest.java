package io.pleat.logstream;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.Format;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.MemoryPool;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.store.LinePattern;
import io.pleat.core.store.Part;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.testing.Data;
import io.pleat.store.AppendOptions;
import io.pleat.store.internal.engine.Schedule;
import io.pleat.store.testing.StoredFormatContract;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StoredLogstreamTest extends StoredFormatContract {
    private static final int MIB = 1 << 20;

    @Override
    protected StoredFormat format() {
        return codec().stored();
    }

    @Override
    protected Format codec() {
        return new LogstreamFormat();
    }

    @Override
    protected byte[] sample(long seed, int size) {
        return Logs.text(seed, size);
    }

    @Test
    void aPutMakesSegmentsThatEndAtLineEndsAndThatZstdReads() throws IOException {
        byte[] log = Logs.text(1, 33 * MIB);
        assertThat(put("log", log).items()).isEqualTo(Logs.lineFeeds(log));
        List<Part> parts = parts("log");
        assertThat(parts).hasSize(3);
        for (Part part : parts.subList(0, 2)) {
            assertThat(part.size()).isBetween(15L * MIB, 16L * MIB);
            assertThat(log[(int) part.end() - 1]).isEqualTo((byte) '\n');
            try (Workspace workspace = new Workspace();
                    InputStream plain = ZstdEnvelope.unwrap(part.data().open(), workspace)) {
                assertSame(plain.readAllBytes(), Arrays.copyOfRange(log, (int) part.offset(), (int) part.end()));
            }
        }
        long boundary = parts.get(1).offset();
        assertThat(get("log", new Selection.Range(boundary - 5, 10)))
                .isEqualTo(Arrays.copyOfRange(log, (int) boundary - 5, (int) boundary + 5));
        long before = store.blobBytesRead();
        assertThat(get("log", new Selection.LastLines(10))).isEqualTo(Logs.tail(log, 10));
        assertThat(store.blobBytesRead() - before).isLessThan(site.blobBytes() / 7);
        long after = Logs.lineFeeds(log) - parts.get(1).firstItem();
        for (long count = after - 1; count <= after + 2; count++) {
            assertSame(get("log", new Selection.LastLines(count)), Logs.tail(log, count));
        }
    }

    @Test
    void rowsAndSegmentsAlternateAndSealingKeepsEveryByte() throws IOException {
        List<byte[]> appends = List.of(
                Logs.text(1, 100),
                Logs.text(2, 4 * MIB),
                Data.random(3, 2 * MIB + 5),
                Logs.text(4, 5 * MIB),
                Logs.text(5, 600));
        for (byte[] bytes : appends) {
            append("log", bytes);
        }
        assertThat(parts("log").stream().map(part -> part.segment() != null))
                .containsExactly(false, true, false, false, false, true, false);
        assertSame(get("log"), Data.join(appends));
        gc(Duration.ZERO);
        assertThat(parts("log")).hasSize(5).allMatch(part -> part.segment() != null);
        assertSame(get("log"), Data.join(appends));
    }

    @Test
    void sealingThatIsDueLeavesTheLastFewRows() throws IOException {
        store.close();
        store = open(new Schedule(Duration.ofMinutes(1), Duration.ofMinutes(1), 16 * MIB, Duration.ofDays(1)));
        byte[] lines = Data.join(Logs.text(1, MIB - 1), new byte[] {'\n'});
        for (int i = 0; i < 16; i++) {
            append("log", lines);
        }
        // Closing waits for the sealing that the last append began.
        reopen();
        assertThat(parts("log").stream().map(Part::size)).containsExactly(15L * MIB, 1L * MIB);
        assertThat(parts("log").get(1).segment()).isNull();
    }

    @Test
    void aReaderGoesOnWhenItsRowsAreSealedUnderIt() throws IOException {
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        for (int i = 0; i < 9; i++) {
            byte[] bytes = Logs.text(i, 1_000_000);
            append("log", bytes);
            expected.writeBytes(bytes);
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int offset, int length) {
                try {
                    if (size() == 0) {
                        append("log", Logs.text(9, 1000));
                        gc(Duration.ZERO);
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                super.write(bytes, offset, length);
            }
        };
        // With memory for one block, it cannot have read ahead.
        MemoryPool pool = new MemoryPool(10 * MIB);
        try (Workspace workspace = new Workspace(pool)) {
            store.get("log", Selection.ALL, out, workspace);
            assertThat(pool.used()).isZero();
        }
        assertThat(store.blobBytesRead()).as("it went on in the segment").isPositive();
        assertSame(out.toByteArray(), expected.toByteArray());
    }

    @Test
    void aLineTakesLittleMemoryAndGivesItBack() throws IOException {
        MemoryPool pool = new MemoryPool(2048);
        try (Workspace workspace = new Workspace(pool)) {
            for (byte[] line : Data.logLines(1, 5)) {
                store.append("log", Data.stream(line), AppendOptions.DEFAULT, workspace);
                assertThat(pool.used()).isZero();
            }
            assertThat(reasonOf(() ->
                            store.append("log", Data.stream(Logs.text(1, MIB)), AppendOptions.DEFAULT, workspace)))
                    .isEqualTo(Reason.LIMIT_EXCEEDED);
        }
        assertThat(get("log")).isEqualTo(Data.join(Data.logLines(1, 5)));
    }

    @Test
    void lastLinesAreThoseOfTailHoweverTheLogWasSplit() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 25; round++) {
            String name = "log" + round;
            byte[] log = Logs.awkward(random, random.nextInt(1 << random.nextInt(1, 16)));
            append(name, new byte[0]);
            for (byte[] piece : Logs.split(log, random, 6)) {
                append(name, piece);
                if (random.nextInt(4) == 0) {
                    gc(Duration.ZERO);
                }
            }
            long lines = Logs.lineFeeds(log);
            for (long count : new long[] {0, 1, 2, random.nextLong(lines + 1), lines, lines + 1, Long.MAX_VALUE}) {
                assertThat(get(name, new Selection.LastLines(count)))
                        .as("round %d, %d lines", round, count)
                        .isEqualTo(Logs.tail(log, count));
            }
        }
    }

    @Test
    void aLineMayBeLongerThanASegment() throws IOException {
        byte[] log = Data.join("first\n".getBytes(UTF_8), new byte[33 * MIB], "end\nlast".getBytes(UTF_8));
        put("log", log);
        assertThat(parts("log")).hasSize(2);
        assertSame(get("log", new Selection.LastLines(2)), Arrays.copyOfRange(log, 6, log.length));
        List<String> found = new ArrayList<>();
        try (Workspace workspace = new Workspace()) {
            store.grep(
                    "log",
                    new LinePattern("end|st", false, false),
                    (number, bytes, at, length) -> found.add(number + ":" + length),
                    workspace);
        }
        assertThat(found).containsExactly("1:5", "2:" + (33 * MIB + 3), "3:4");
    }

    @Test
    void aLogWhoseOlderSegmentsWereRemovedStartsAnew() throws Exception {
        put("log", "one\ntwo\n".getBytes(UTF_8));
        append("log", "three\nfour\n".getBytes(UTF_8));
        site.execute("UPDATE pleat_segments SET last_written = 0");
        assertThat(store.removeOlder("log", Duration.ofDays(1))).isEqualTo(8);
        assertThat(get("log", new Selection.LastLines(3))).asString(UTF_8).isEqualTo("three\nfour\n");
        List<Long> found = new ArrayList<>();
        try (Workspace workspace = new Workspace()) {
            store.grep(
                    "log",
                    new LinePattern("o", false, false),
                    (number, bytes, at, length) -> found.add(number),
                    workspace);
        }
        assertThat(found).containsExactly(2L);
    }

    @Test
    void utf16IsNamedInAWarning() throws IOException {
        String text = "12:00 Größe\r\n12:01 完了しました\r\n".repeat(3);
        Map<String, byte[]> logs = Map.of(
                "le", text.getBytes(UTF_16LE),
                "be", text.getBytes(UTF_16BE),
                "marked", "完了".getBytes(Charset.forName("UTF-16")),
                "utf8", text.getBytes(UTF_8),
                "zeros", new byte[500]);
        for (String name : logs.keySet()) {
            put(name, logs.get(name));
            try (Workspace tail = new Workspace();
                    Workspace grep = new Workspace()) {
                store.get(name, new Selection.LastLines(1), OutputStream.nullOutputStream(), tail);
                store.grep(name, new LinePattern("12", false, false), (number, bytes, at, length) -> {}, grep);
                assertThat(tail.warnings())
                        .as(name)
                        .isEqualTo(grep.warnings())
                        .hasSize(name.equals("utf8") || name.equals("zeros") ? 0 : 1)
                        .allMatch(warning -> warning.contains("UTF-16"));
            }
        }
    }

    private List<Part> parts(String name) throws IOException {
        return store.read(name, "logstream", content -> {
            List<Part> parts = new ArrayList<>();
            for (long at = content.start();
                    at < content.end();
                    at = parts.get(parts.size() - 1).end()) {
                parts.addAll(content.parts(at, content.end()));
            }
            return parts;
        });
    }

    /** A failure gives an index, and not megabytes. */
    private static void assertSame(byte[] actual, byte[] expected) {
        assertThat(Arrays.mismatch(actual, expected)).as("the first difference").isEqualTo(-1);
    }
}
