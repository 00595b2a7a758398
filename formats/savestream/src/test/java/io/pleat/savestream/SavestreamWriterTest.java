package io.pleat.savestream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.github.luben.zstd.ZstdOutputStream;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Level;
import io.pleat.core.MemoryPool;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.internal.MeteredOutput;
import io.pleat.core.testing.Data;
import io.pleat.savestream.samples.SampleStates;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SavestreamWriterTest {
    private static final String ONE_REGION = "{\"buffer_infos\":[{\"offset\":%d,\"length\":%d}]}";

    @Test
    void lookalikesAndChangingShapesComeBack() throws IOException {
        assertThat(States.decode(States.encode(States.fixtures("lookalike", 2), States.PLAIN)))
                .containsExactlyElementsOf(States.fixtures("lookalike", 2));
        for (int seed = 0; seed < 30; seed++) {
            List<byte[]> states = States.series(seed, 12, seed * 3001);
            states.get(0)[4] = (byte) seed;

            assertThat(States.decode(States.encode(states, States.BARE)))
                    .as("seed %d", seed)
                    .containsExactlyElementsOf(states);
        }
    }

    static Stream<Arguments> oddStates() {
        byte[] padded = SampleStates.of("1", new byte[5]);
        padded[padded.length - 1] = 9;
        return Stream.of(
                Arguments.of("spacing", SampleStates.raw("{ \"buffer_infos\": [] }", new byte[0])),
                Arguments.of("spacing", SampleStates.of("[1.50,\"\\/\"]")),
                Arguments.of("member order", SampleStates.raw("{\"state\":0,\"buffer_infos\":[]}", new byte[0])),
                Arguments.of("spacing", SampleStates.raw("{\"buffer_infos\":[],\"a\":1,\"a\":2}", new byte[0])),
                Arguments.of("padding", padded),
                Arguments.of("gaps", SampleStates.raw(ONE_REGION.formatted(100_000, 10), Data.random(1, 300_000))),
                Arguments.of("gaps", SampleStates.raw(ONE_REGION.formatted(0, 10), new byte[100])));
    }

    @ParameterizedTest
    @MethodSource("oddStates")
    void whatThePlainFormatCannotHoldIsKeptOrRefusedByName(String cause, byte[] odd) throws IOException {
        List<byte[]> states = List.of(SampleStates.of("0"), odd, SampleStates.of("2", new byte[3]));

        assertThat(States.decode(States.encode(states, States.BARE))).containsExactlyElementsOf(states);
        assertThatThrownBy(() -> States.encode(List.of(Data.join(states)), States.PLAIN))
                .hasMessageContainingAll("state 1", cause);
    }

    static Stream<Arguments> badStates() {
        byte[] good = SampleStates.of("0", Data.random(1, 70_000));
        byte[] hugeInfo = good.clone();
        Bytes.putLong(hugeInfo, 8, 0x7fffff00_7fffffffL);
        return Stream.of(
                Arguments.of(Reason.TRUNCATED, "cut short: it has 69000 of", Arrays.copyOf(good, 69_000)),
                Arguments.of(Reason.TRUNCATED, "header", Arrays.copyOf(good, 9)),
                Arguments.of(Reason.UNKNOWN_FORMAT, "magic", Data.random(1, 99)),
                Arguments.of(
                        Reason.CORRUPT,
                        "region 0 ends at 11, outside",
                        SampleStates.raw(ONE_REGION.formatted(1, 10), new byte[10])),
                Arguments.of(
                        Reason.CORRUPT, "region 0 lacks", SampleStates.raw(ONE_REGION.formatted(-1, 1), new byte[10])),
                Arguments.of(Reason.CORRUPT, "not JSON", SampleStates.raw("{", new byte[0])),
                Arguments.of(Reason.LIMIT_EXCEEDED, "nesting", SampleStates.of("[".repeat(5000))),
                Arguments.of(Reason.CORRUPT, "no buffer_infos", SampleStates.raw("[]", new byte[0])),
                Arguments.of(Reason.LIMIT_EXCEEDED, "bytes of info", hugeInfo),
                Arguments.of(
                        Reason.UNSUPPORTED,
                        "overlap",
                        SampleStates.raw(
                                "{\"buffer_infos\":[{\"offset\":0,\"length\":8},{\"offset\":4,\"length\":8}]}",
                                new byte[12])));
    }

    @ParameterizedTest
    @MethodSource("badStates")
    void aBadStateIsNamedAndTheWriterGoesOn(Reason reason, String cause, byte[] bad) throws IOException {
        byte[] good = SampleStates.of("0", Data.random(2, 100));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace();
                SavestreamWriter writer = SavestreamWriter.create(out, States.BARE, workspace)) {
            FormatException e =
                    catchThrowableOfType(FormatException.class, () -> writer.add(Data.stream(Data.join(good, bad))));

            assertThat(e).hasMessageContainingAll("state 1", cause);
            assertThat(e.reason()).isEqualTo(reason);
            assertThat(e.offset()).hasValue(good.length);
            writer.add(Data.stream(good));
            writer.finish();
        }
        assertThat(States.decode(out.toByteArray())).containsExactly(good, good);
    }

    @ParameterizedTest
    @CsvSource({"true, 0", "true, 1", "false, 0", "false, 1"})
    void blocksPackedAheadForAFirstStateThatFailsDoNoHarm(boolean zstd, int following) throws IOException {
        byte[] large = SampleStates.of("0", Data.random(3, 24 << 20));
        List<byte[]> kept = Collections.nCopies(following, large);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace();
                SavestreamWriter writer =
                        SavestreamWriter.create(out, SavestreamOptions.DEFAULT.withBare(!zstd), workspace)) {
            assertThatThrownBy(() -> writer.add(Data.stream(Arrays.copyOf(large, 23 << 20))))
                    .hasMessageContaining("cut short");
            for (byte[] state : kept) {
                writer.add(Data.stream(state));
            }
            writer.finish();
        }
        assertThat(States.decode(out.toByteArray())).containsExactlyElementsOf(kept);
    }

    @Test
    void aStateInsideZstdWithALargeWindowComesBackRaw() throws IOException {
        byte[] state = Data.fixture("plain-0.bin");
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (ZstdOutputStream out = new ZstdOutputStream(compressed).setWindowLog(30)) {
            out.write(state);
        }

        assertThat(States.decode(States.encode(List.of(compressed.toByteArray()), SavestreamOptions.DEFAULT)))
                .containsExactly(state);
    }

    @Test
    void aStatePastTwoGibibytesStreamsInLittleMemory() throws IOException {
        long length = (1L << 31) + 4;
        byte[] start = SampleStates.raw(ONE_REGION.formatted(0, length), new byte[0]);
        Bytes.putInt(start, 8, (int) (start.length + length));
        MeteredInput state = new MeteredInput(Inputs.prepend(start, new BulkInputStream() {
            private long left = length;

            @Override
            protected int readSome(byte[] bytes, int offset, int most) {
                int count = (int) Math.min(most, left);
                Arrays.fill(bytes, offset, offset + count, (byte) (left >> 27));
                left -= count;
                return count == 0 ? -1 : count;
            }
        }));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        MeteredOutput restored = new MeteredOutput(OutputStream.nullOutputStream());

        try (Workspace workspace = new Workspace(new MemoryPool(4 << 20))) {
            new SavestreamFormat().compress(state, packed, new Options(Level.FAST, true), workspace);
            new SavestreamFormat().decompress(Data.stream(packed.toByteArray()), restored, workspace);
        }

        assertThat(restored.count()).isEqualTo(start.length + length);
        assertThat(restored.crc32c()).isEqualTo(state.crc32c());
    }

    @ParameterizedTest
    @CsvSource({
        "1, 3, 1, 3",
        "-3, -1, 1, 3",
        "-9, 9, 0, 4",
        "2, 2147483647, 2, 4",
        "3, 1, 0, 0",
        "-1, 2, 0, 0",
        "1, -1, 1, 3"
    })
    void trimFollowsPythonSlicesAndKeepsTheFlavour(int start, int end, int from, int to) throws IOException {
        List<byte[]> states = States.fixtures("plain", 4);
        for (SavestreamOptions flavour : from == to ? List.of(States.PLAIN) : List.of(States.PLAIN, States.BARE)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (Workspace workspace = new Workspace()) {
                SavestreamWriter.trim(
                        States.reader(States.encode(states, flavour)), start, end, out, States.BARE, workspace);
            }
            assertThat(out.toByteArray()).isEqualTo(States.encode(states.subList(from, to), flavour));
        }
    }
}
