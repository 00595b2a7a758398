package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DurableStreamTest {
    private static final int COUNT = 4;

    @TempDir
    Path folder;

    private final Workspace workspace = new Workspace();

    @Test
    void keepsEveryAcknowledgedRecordWhenCutAtAnyByte() throws IOException {
        List<Long> ends = new ArrayList<>();
        List<Path> whole = files("whole", 1);
        try (DurableStream stream = open(whole, null)) {
            for (int n = 1; n <= COUNT; n++) {
                stream.append(body(n));
                ends.add(Files.size(whole.get(0)));
            }
        }
        byte[] bytes = Files.readAllBytes(whole.get(0));
        for (int cut = 0; cut <= bytes.length; cut++) {
            List<Path> files = files("cut" + cut, 1);
            Files.write(files.get(0), Arrays.copyOf(bytes, cut));
            long size = cut;
            goesOnFrom(files, ends.stream().filter(end -> end <= size).count());
        }
    }

    @Test
    void appendingNoRecordsChangesNoByte() throws IOException {
        List<Path> files = written("whole", 1);
        byte[] before = Files.readAllBytes(files.get(0));

        try (DurableStream stream = open(files, null)) {
            assertThat(stream.append(List.of())).isEqualTo(COUNT);
        }

        assertThat(files.get(0)).hasBinaryContent(before);
    }

    @Test
    void findsAChangedByteAnywhereAndNeverCutsARecordSilently() throws IOException {
        byte[] bytes = Files.readAllBytes(written("whole", 1).get(0));
        for (int at = 0; at < bytes.length; at++) {
            List<Path> files = files("changed" + at, 1);
            byte[] changed = bytes.clone();
            changed[at] ^= (byte) (1 << (at % 8));
            Files.write(files.get(0), changed);
            assertThat(verify(files, false)).as("byte %d", at).isNotEmpty();
            try (DurableStream stream = open(files, null)) {
                assertThat(stream.lastLsn()).as("byte %d", at).isEqualTo(COUNT);
                assertThat(stream.tornTails()).hasSize(1);
            } catch (FormatException e) {
                assertThat(e.reason()).isEqualTo(Reason.DATA_LOSS);
                assertThat(e.offset().orElseThrow()).isBetween(0L, (long) at);
                assertThat(files.get(0)).hasBinaryContent(changed);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1,false", "1,true", "3,false", "3,true"})
    void losesNothingAcknowledgedWhicheverWriteOrSyncFails(int mirrors, boolean staysDown) throws IOException {
        for (int fault = 0; ; fault++) {
            List<Path> files = files("fault" + fault, mirrors);
            FaultyDisk disk = new FaultyDisk(fault, staysDown);
            long acknowledged = 0;
            try (DurableStream stream = new DurableStream(disk, files, StreamKind.FORWARD, null, false, workspace)) {
                while (acknowledged < COUNT) {
                    acknowledged = stream.append(body(acknowledged + 1));
                }
            } catch (IOException e) {
                assertThat(disk.hasFailed()).isTrue();
            }
            disk.crash(new Random(fault));
            goesOnFrom(files, acknowledged);
            if (!disk.hasFailed()) {
                assertThat(fault).isGreaterThan(2 * COUNT);
                return;
            }
        }
    }

    @Test
    void readsWholeWhileEachBatchIsSoundInSomeMirrorAndRepairsTheOthers() throws IOException {
        List<Path> files = written("mirrored", 3);
        byte[] sound = Files.readAllBytes(files.get(0));
        Files.delete(files.get(0));
        for (int i = 1; i < 3; i++) {
            byte[] changed = sound.clone();
            changed[i == 1 ? 30 : sound.length / 2] ^= 1;
            Files.write(files.get(i), changed);
        }
        assertThat(verify(files, true)).isNotEmpty().allMatch(Verifier.Finding::repaired);
        assertThat(files).allSatisfy(file -> assertThat(file).hasBinaryContent(sound));
        Files.write(files.get(0), new byte[7]);
        goesOnFrom(files, COUNT);
    }

    @Test
    void givesEachOfManyWritersItsOwnLsnAndRefusesASecondOpening() throws Exception {
        List<Path> files = files("shared", 1);
        ExecutorService writers = Executors.newFixedThreadPool(8);
        try (DurableStream stream = open(files, null)) {
            assertThatThrownBy(() -> open(files, null)).hasMessageContaining("another writer");
            List<Future<Long>> lsns = IntStream.range(0, 200)
                    .mapToObj(n -> writers.submit(() -> stream.append(body(n))))
                    .toList();
            assertThat(stream.await(200, Duration.ofSeconds(60))).isTrue();
            for (int n = 199; n >= 0; n--) {
                assertThat(stream.read(lsns.get(n).get()).body()).isEqualTo(body(n));
            }
        } finally {
            writers.shutdown();
        }
    }

    @Test
    void keepsTypesAndDictionariesUnderAKeyAcrossRetrainingAndReopening() throws IOException {
        List<Path> files = files("typed", 1);
        Key key = Key.of(Data.random(1, 32));
        List<Body> notes = Data.logLines(1, 900).stream()
                .<Body>map(line -> new Body.Custom(200, Map.of("text", new String(line, UTF_8))))
                .toList();
        try (DurableStream stream = open(files, key)) {
            stream.append(
                    new Body.TypeRegistration(200, "note", List.of(new CustomField("text", CustomField.Kind.STRING))));
            for (int from = 0; from < 900; from += 300) {
                stream.append(notes.subList(from, from + 300).stream()
                        .map(note -> new SpriteRecord(0, 0, 1, 0, note))
                        .toList());
                assertThat(stream.train(200, List.of())).isPositive();
            }
        }
        try (DurableStream stream = open(files, key)) {
            for (int i = 0; i < notes.size(); i++) {
                assertThat(stream.read(i + 2L).body()).isEqualTo(notes.get(i));
            }
            assertThatThrownBy(() -> stream.append(new Body.Custom(200, Map.of("text", 1L))))
                    .isInstanceOf(FormatException.class);
            assertThat(stream.append(notes.get(0))).isEqualTo(902);
        }
        assertThat(catchThrowableOfType(FormatException.class, () -> open(files, null))
                        .reason())
                .isEqualTo(Reason.BAD_KEY);
        assertThat(verify(files, false)).isEmpty();
    }

    private void goesOnFrom(List<Path> files, long acknowledged) throws IOException {
        long last;
        try (DurableStream stream = open(files, null)) {
            assertThat(stream.lastLsn()).isBetween(acknowledged, acknowledged + 1);
            last = stream.append(body(stream.lastLsn() + 1));
        }
        try (DurableStream stream = open(files, null)) {
            assertThat(stream.lastLsn()).isEqualTo(last);
            for (long lsn = 1; lsn <= last; lsn++) {
                assertThat(stream.read(lsn).body()).isEqualTo(body(lsn));
            }
        }
    }

    private List<Verifier.Finding> verify(List<Path> files, boolean repair) throws IOException {
        Verifier verifier = new Verifier(repair, null, workspace);
        verifier.checkStream(files, StreamKind.FORWARD);
        return verifier.findings();
    }

    private List<Path> written(String name, int mirrors) throws IOException {
        List<Path> files = files(name, mirrors);
        try (DurableStream stream = open(files, null)) {
            for (int n = 1; n <= COUNT; n++) {
                stream.append(body(n));
            }
        }
        return files;
    }

    private List<Path> files(String name, int mirrors) {
        return IntStream.range(0, mirrors)
                .mapToObj(i -> folder.resolve(name + "-" + i + ".fwd"))
                .toList();
    }

    private DurableStream open(List<Path> files, Key key) throws IOException {
        return DurableStream.open(files, StreamKind.FORWARD, key, workspace);
    }

    private static Body body(long n) {
        return new Body.BeginTx(n);
    }
}
