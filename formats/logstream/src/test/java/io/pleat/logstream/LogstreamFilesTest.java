package io.pleat.logstream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.FormatException;
import io.pleat.core.internal.Workers;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogstreamFilesTest {
    private static final byte[] MORE = "after the crash\n".getBytes(UTF_8);

    private Path log;

    @BeforeEach
    void nameTheLog(@TempDir Path folder) {
        log = folder.resolve("app.ez");
    }

    private void append(byte[] bytes, LogstreamOptions options) throws IOException {
        try (OutputStream out = LogstreamFiles.append(log, options)) {
            out.write(bytes);
        }
    }

    private static byte[] recoverable(byte[] torn) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            new LogstreamInputStream(Data.stream(torn)).transferTo(out);
        } catch (FormatException e) {
            assertThat(e.reason()).isEqualTo(FormatException.Reason.TRUNCATED);
        }
        return out.toByteArray();
    }

    @Test
    void appendKeepsEveryRecoverableByteAfterACutAnywhere() throws IOException {
        append(Data.join(Data.join(Data.logLines(1, 5)), Data.random(1, 400)), LogstreamOptions.DEFAULT);
        append(Data.join(Data.logLines(2, 3)), LogstreamOptions.DEFAULT);
        byte[] whole = Files.readAllBytes(log);
        for (int cut = 0; cut <= whole.length; cut++) {
            byte[] torn = Arrays.copyOf(whole, cut);
            Files.write(log, torn);

            append(MORE, LogstreamOptions.DEFAULT.withWindowBytes(1024));

            assertThat(StrictReader.decode(Files.readAllBytes(log)))
                    .as("cut at %d", cut)
                    .isEqualTo(Data.join(recoverable(torn), MORE));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "68 69 0a",
                "00 00 00 00",
                "80 02 66",
                "28 b5 2f fd",
                "80 10 05 01 61 81 20 01 62",
                "80 10 0a 7b 61 80 02 65617a79 80 10 0a 01 62"
            })
    void appendLeavesOtherFilesAlone(String content) throws IOException {
        Files.write(log, Data.hex(content));

        assertThatThrownBy(() -> append(MORE, LogstreamOptions.DEFAULT)).isInstanceOf(FormatException.class);
        assertThat(log).hasBinaryContent(Data.hex(content));
    }

    @Test
    void aSecondWriterIsRefused() throws IOException {
        try (OutputStream first = LogstreamFiles.append(log, LogstreamOptions.DEFAULT)) {
            first.write(MORE);
            assertThatThrownBy(() -> append(MORE, LogstreamOptions.DEFAULT)).hasMessageContaining("another writer");
        }
    }

    @Test
    void segmentsStayAlignedAcrossAppendsAndCanBeReadFrom() throws IOException {
        List<byte[]> lines = Data.logLines(3, 100);
        for (byte[] line : lines) {
            append(line, LogstreamOptions.DEFAULT.withSegmentBytes(256));
        }
        for (long offset = 0; offset < Files.size(log); offset += 256) {
            try (InputStream in = LogstreamFiles.read(log, offset)) {
                assertThat(Data.join(lines)).endsWith(in.readAllBytes());
            }
        }
        assertThatThrownBy(() -> LogstreamFiles.read(log, 270)).hasMessageContaining("no segment starts here");
        assertThatThrownBy(() -> LogstreamFiles.read(log, 1 << 20)).hasMessageContaining("no segment starts here");
    }

    @Test
    void followWaitsAcrossHalfWrittenElementsMendsAndEmptying() throws Exception {
        Files.write(log, Data.hex("80 10 0a 02 6162 04 63"));
        try (InputStream in = LogstreamFiles.follow(log, 0)) {
            assertThat(in.readNBytes(2)).asString(UTF_8).isEqualTo("ab");

            Future<byte[]> waiting = Workers.submit(() -> in.readNBytes(4));
            assertThatThrownBy(() -> waiting.get(150, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            Files.write(log, Data.hex("646566 70 6768"), StandardOpenOption.APPEND);
            assertThat(waiting.get()).asString(UTF_8).isEqualTo("cdef");

            append(MORE, LogstreamOptions.DEFAULT);
            assertThat(in.readNBytes(2 + MORE.length)).asString(UTF_8).isEqualTo("ghafter the crash\n");

            Files.write(log, Data.hex("80 10 0a 01 7a"));
            assertThat(in.read()).isEqualTo('z');

            Files.write(log, Data.hex("80 10 0a 03 78797a"));
            assertThat(in.readNBytes(3)).asString(UTF_8).isEqualTo("xyz");
        }
    }

    @Test
    void aLogThatIsEmptiedUnderItsWriterStartsAnew() throws IOException {
        try (OutputStream out = LogstreamFiles.append(log, LogstreamOptions.DEFAULT)) {
            out.write(MORE);
            Files.write(log, new byte[0]);
            out.write(MORE);
        }
        assertThat(StrictReader.decode(Files.readAllBytes(log))).isEqualTo(MORE);
    }

    @Test
    void followingTheNameReadsTheOldFileToItsEndAndThenTheNewOne() throws Exception {
        try (OutputStream old = LogstreamFiles.append(log, LogstreamOptions.DEFAULT);
                InputStream in = LogstreamFiles.followName(log, 0)) {
            old.write('a');
            assertThat(in.read()).isEqualTo('a');

            Files.move(log, log.resolveSibling("app.ez.1"));
            Files.createFile(log);
            Future<byte[]> waiting = Workers.submit(() -> in.readNBytes(1 + MORE.length));
            assertThatThrownBy(() -> waiting.get(150, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            old.write('b');
            append(MORE, LogstreamOptions.DEFAULT);

            assertThat(waiting.get()).asString(UTF_8).isEqualTo("bafter the crash\n");
        }
        assertThat(log.getParent().toFile().list()).containsExactlyInAnyOrder("app.ez", "app.ez.1");
    }

    @Test
    void aWriterThatIgnoresTheLockDoesNotCorruptTheLog() throws IOException {
        try (OutputStream out = LogstreamFiles.append(log, LogstreamOptions.DEFAULT)) {
            out.write(MORE);
            Files.write(log, Data.hex("80 10 0a 01 7a"), StandardOpenOption.APPEND);
            out.write(MORE);
        }
        assertThat(StrictReader.decode(Files.readAllBytes(log))).isEqualTo(Data.join(MORE, Data.hex("7a"), MORE));
    }
}
