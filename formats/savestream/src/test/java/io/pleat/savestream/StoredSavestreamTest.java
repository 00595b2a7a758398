package io.pleat.savestream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.MemoryPool;
import io.pleat.core.Workspace;
import io.pleat.core.store.Blob;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.testing.Data;
import io.pleat.savestream.samples.SampleStates;
import io.pleat.store.Entry;
import io.pleat.store.PutOptions;
import io.pleat.store.testing.StoredFormatContract;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class StoredSavestreamTest extends StoredFormatContract {
    private static final PutOptions IMPORT = PutOptions.DEFAULT.withPacked(true);

    @Override
    protected StoredFormat format() {
        return codec().stored();
    }

    @Override
    protected Format codec() {
        return new SavestreamFormat();
    }

    @Override
    protected byte[] sample(long seed, int size) {
        return size == 0 ? new byte[0] : Data.join(States.series(seed, 2, size / 2));
    }

    private byte[] state(long index) throws IOException {
        return get("a", new Selection.State(index));
    }

    private long add(byte[] state) throws IOException {
        long before = store.find("a").map(Entry::storedBytes).orElse(0L);
        return append("a", state).entry().storedBytes() - before;
    }

    private static byte[] noise(long seed, int size) {
        return SampleStates.of("{}", Data.random(seed, size));
    }

    @Test
    void anyStateComesBackByItsIndexFromEitherEnd() throws IOException {
        List<byte[]> states = new ArrayList<>(States.series(1, 70, 3000));
        states.add(SampleStates.raw("{ \"buffer_infos\": [{\"offset\":9,\"length\":5}] }", Data.random(1, 70_000)));
        states.add(SampleStates.of("{}"));
        put("a", Data.join(states.subList(0, 60)));
        for (byte[] state : states.subList(60, 72)) {
            append("a", state);
        }

        for (int index = 0; index < 72; index++) {
            assertThat(state(index)).isEqualTo(states.get(index)).isEqualTo(state(index - 72));
        }
        assertThat(get("a")).isEqualTo(Data.join(states));
        assertThat(get("a", Selection.PACKED)).isEqualTo(States.encode(states, SavestreamOptions.DEFAULT));
        for (long index : new long[] {72, -73, Long.MIN_VALUE}) {
            assertThat(reasonOf(() -> state(index))).isEqualTo(Reason.OUT_OF_RANGE);
        }
    }

    @Test
    void appendTakesCompressedStatesAndPutDoesNot() throws IOException {
        byte[] state = noise(1, 5000);
        ByteArrayOutputStream gzip = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(gzip)) {
            out.write(state);
        }
        append("a", gzip.toByteArray());
        append("a", Zstd.compress(state));

        assertThat(get("a")).isEqualTo(Data.join(state, state));
        assertThatThrownBy(() -> put("b", gzip.toByteArray())).hasMessageContaining("compressed with gzip");
    }

    @Test
    void aFailedAppendAddsNothingAndItsBlocksAreNeverReliedOn() throws IOException {
        byte[] first = noise(1, 50_000);
        byte[] second = noise(2, 50_000);
        byte[] third = noise(3, 50_000);
        append("a", first);

        assertThatThrownBy(() -> append("a", Data.join(second, Arrays.copyOf(third, 999))))
                .hasMessageContaining("state 1: cut short");
        append("a", third);
        append("a", second);
        gc(Duration.ZERO);

        assertThat(get("a")).isEqualTo(Data.join(first, third, second));
    }

    @Test
    void blocksAreStoredOnceAlsoWhenTheyComeBackLater() throws IOException {
        byte[] memory = Data.random(1, 5 << 20);
        assertThat(add(SampleStates.of("{}", memory))).isGreaterThan(5 << 20);
        memory[4 << 20]++;
        assertThat(add(SampleStates.of("{}", memory))).isLessThan(1000);
        add(noise(2, 1000));
        assertThat(add(SampleStates.of("{}", memory))).isLessThan(1000);

        reopen();
        assertThat(get("a", new Selection.Range(5_000_000, 10))).hasSize(10);
        assertThat(store.blobBytesRead()).as("one group of two").isLessThan(2 << 20);
        assertThat(state(-1)).isEqualTo(SampleStates.of("{}", memory));
    }

    @Test
    void aStateOfALongSeriesIsReadFromFewBlobsAndLittleIsStoredTwice() throws IOException {
        byte[] memory = new byte[200 * 1024];
        List<byte[]> states = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            System.arraycopy(Data.random(i, 1024), 0, memory, i * 1024, 1024);
            states.add(SampleStates.of("{}", memory));
        }
        long stored = put("a", Data.join(states)).storedBytes();

        assertThat(stored).isLessThan(3L * memory.length);
        assertThat(get("a")).isEqualTo(Data.join(states));
        for (int index : new int[] {130, 160, 199}) {
            reopen();
            AtomicLong blobs = new AtomicLong();
            read(new Selection.State(index), blob -> {
                blobs.incrementAndGet();
                return blob;
            });
            // The bound on groups, and then the footer and the manifest of the state and of its base.
            assertThat(blobs.get()).isBetween(2L, 3 + 128 + 4L);
        }
    }

    @Test
    void aFewBlocksDoNotKeepLargeGroupsInUse() throws IOException {
        byte[] kept = new byte[48 * 256];
        byte[] state = {};
        for (int i = 0; i < 48; i++) {
            System.arraycopy(Data.random(-1 - i, 256), 0, kept, i * 256, 256);
            state = SampleStates.of("{}", kept, Data.random(i, 1 << 19));
            assertThat(add(state)).isLessThan((1 << 19) + kept.length + 2000);
        }
        reopen();

        assertThat(state(-1)).isEqualTo(state);
        assertThat(store.blobBytesRead()).isLessThan(19 << 20);
    }

    @Test
    void theMemoryOfAPutDoesNotGrowWithItsStates() throws IOException {
        List<InputStream> states = IntStream.range(0, 64)
                .mapToObj(seed -> Data.stream(noise(seed, 2 << 20)))
                .toList();
        InputStream all = new SequenceInputStream(Collections.enumeration(states));
        try (Workspace workspace = new Workspace(new MemoryPool(110 << 20))) {
            assertThat(store.put("a", all, PutOptions.DEFAULT, workspace).items())
                    .isEqualTo(64);
        }

        assertThat(state(-1)).isEqualTo(noise(63, 2 << 20));
        try (Workspace workspace = new Workspace(new MemoryPool(1 << 20))) {
            assertThat(reasonOf(() -> store.get("a", Selection.ALL, OutputStream.nullOutputStream(), workspace)))
                    .isEqualTo(Reason.LIMIT_EXCEEDED);
        }
    }

    @Test
    void aFileOfThePythonProgramIsImportedDescribedAndTrimmed() throws IOException {
        List<byte[]> states = States.fixtures("plain", 4);
        long stored =
                put("a", Data.stream(Data.fixture("plain.savestream")), IMPORT).storedBytes();
        List<StoredSeries.Summary> summaries = new ArrayList<>();
        ByteArrayOutputStream trimmed = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace()) {
            int count = store.read("a", "savestream", content -> {
                StoredSeries series = new StoredSeries(content, workspace);
                series.forEach(summaries::add);
                assertThat(series.describe(-1)).isEqualTo(summaries.get(3));
                assertThat(series.trim(3, 1, OutputStream.nullOutputStream(), States.BARE))
                        .isZero();
                return series.trim(-3, 99, trimmed, States.BARE);
            });
            assertThat(count).isEqualTo(3);
        }

        assertThat(summaries).extracting(StoredSeries.Summary::newBlocks).containsExactly(31, 2, 5, 0);
        assertThat(summaries.stream()
                        .mapToLong(StoredSeries.Summary::storedBytes)
                        .sum())
                .isEqualTo(stored);
        assertThat(States.decode(trimmed.toByteArray())).containsExactlyElementsOf(states.subList(1, 4));
    }

    /** The store's own checksums would stop these changes, so they are made behind them. */
    @Test
    void aChangedOrCutBlobNeverGivesOtherBytes() throws IOException {
        byte[] plain = Data.join(States.series(5, 3, 2000));
        put("a", plain);
        SplittableRandom random = new SplittableRandom(5);
        int refused = 0;
        for (int round = 0; round < 1500; round++) {
            boolean cut = round % 4 == 0;
            int fromEnd = 1 + random.nextInt(round % 2 == 0 ? 3000 : 200);
            int bit = 1 << random.nextInt(8);
            try {
                assertThat(read(Selection.ALL, blob -> new ChangedContent.ChangedBlob(blob, fromEnd, cut ? 0 : bit)))
                        .isEqualTo(plain);
            } catch (FormatException e) {
                assertThat(e.reason()).isIn(Reason.DATA_LOSS, Reason.UNSUPPORTED, Reason.LIMIT_EXCEEDED);
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(500);
    }

    private byte[] read(Selection selection, UnaryOperator<Blob> change) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Selection all = selection.equals(Selection.ALL)
                ? new Selection.Range(0, store.find("a").orElseThrow().plainBytes())
                : selection;
        try (Workspace workspace = new Workspace()) {
            return store.read("a", "savestream", content -> {
                format().read(new ChangedContent(content, change), all, out, workspace);
                return out.toByteArray();
            });
        }
    }
}
