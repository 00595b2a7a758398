package io.pleat.savestream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.MemoryPool;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Compressors;
import io.pleat.core.testing.Data;
import io.pleat.savestream.samples.SampleStates;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavestreamReaderTest {
    private static byte[] replaced(byte[] file, String old, String now) {
        String text = new String(file, ISO_8859_1);
        int at = text.lastIndexOf(old);
        return (text.substring(0, at) + now + text.substring(at + old.length())).getBytes(ISO_8859_1);
    }

    @Test
    void anyStateIsReachedFromEitherEnd() throws IOException {
        byte[] file = Data.fixture("plain.savestream");
        for (int index = -4; index < 4; index++) {
            assertThat(States.reader(file).get(index).open().readAllBytes())
                    .isEqualTo(Data.fixture("plain-" + (index & 3) + ".bin"));
        }
        for (int index : new int[] {4, -5, Integer.MAX_VALUE, Integer.MIN_VALUE}) {
            assertThatThrownBy(() -> States.reader(file).get(index))
                    .hasMessage("there is no state " + index + " among 4");
        }
        assertThat(States.reader(file).length()).isEqualTo(4);
    }

    static Stream<Arguments> damage() throws IOException {
        byte[] file = Data.fixture("plain.savestream");
        return Stream.of(
                Arguments.of(3, "cut short", Arrays.copyOf(file, file.length - 1)),
                Arguments.of(3, "unknown superblock id 9", replaced(file, "\u0093\1\0\2", "\u0093\1\0\11")),
                Arguments.of(2, "unknown block id 127", replaced(file, "\16\17\20\21", "\16\177\20\21")),
                Arguments.of(
                        3, "does not apply at [state, 9, 3]", replaced(file, "[\"state\",5,3]", "[\"state\",9,3]")),
                Arguments.of(3, "outside the buffer", replaced(file, "[141050,140273]", "[141050,940273]")),
                Arguments.of(3, "its header says", replaced(file, "[0.25,0.5]", "[0.2,0.55]")),
                Arguments.of(4, "other bytes", Data.join(file, file)));
    }

    @ParameterizedTest
    @MethodSource("damage")
    void damageNamesItsFrameAndEarlierStatesAreDelivered(int frame, String cause, byte[] file) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        assertThatThrownBy(() -> new SavestreamFormat().decompress(Data.stream(file), out, new Workspace()))
                .isInstanceOf(FormatException.class)
                .hasMessageContainingAll(frame == 4 ? "after all 4 states" : "frame " + frame, cause, "at byte");
        assertThat(out.toByteArray()).isEqualTo(Data.join(States.fixtures("plain", frame)));
    }

    @Test
    void withChecksumsNoChangedByteGivesAWrongState() throws IOException {
        List<byte[]> states = States.series(1, 2, 700);
        byte[] file = States.encode(states, States.BARE);
        for (int at = 0; at < file.length; at++) {
            byte[] changed = file.clone();
            changed[at] ^= 1;
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try {
                new SavestreamFormat().decompress(Data.stream(changed), out, new Workspace(new MemoryPool(8 << 20)));
                assertThat(out.toByteArray()).as("byte %d", at).isEqualTo(Data.join(states));
            } catch (FormatException e) {
                assertThat(Data.startsWith(Data.join(states), out.toByteArray()))
                        .as("byte %d", at)
                        .isTrue();
            }
        }
    }

    @Test
    void aDeclaredCountIsCheckedBeforeAnythingIsAllocated() {
        byte[] file = Data.join(Data.hex("91 81 aa"), "new_blocks".getBytes(UTF_8), Data.hex("df 10000000"));

        assertThatThrownBy(() -> new SavestreamReader(Data.stream(file), new Workspace(new MemoryPool(1 << 30))).next())
                .isInstanceOf(LimitException.class)
                .hasMessageContainingAll("frame 0", "unique blocks");
    }

    @Test
    void aStateWithNoChecksumIsConfirmedByZstds() throws IOException {
        byte[] state = SampleStates.of("1", Data.random(1, 3000));
        byte[] bare = States.encode(List.of(state, SampleStates.of("2", Data.random(2, 400_000))), States.PLAIN);
        byte[] file = Compressors.seekable(bare, 100_000);
        file[1000] ^= 1;

        try (SavestreamReader reader = States.reader(file)) {
            List<State> first = reader.slice(0, 1);
            assertThatThrownBy(() -> reader.confirm(first)).hasMessageContaining("checksum");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"00", "c1", "c1 01 02"})
    void whatLooksLikeAnUnfinishedAppendIsLeftOutWithAWarning(String tail) throws IOException {
        byte[] file = States.encode(States.series(1, 2, 500), States.BARE);
        try (Workspace workspace = new Workspace();
                SavestreamReader reader =
                        new SavestreamReader(Data.stream(Data.join(file, Data.hex(tail))), workspace)) {
            assertThat(reader.length()).isEqualTo(2);
            assertThat(workspace.warnings()).singleElement().asString().contains("byte " + file.length);
        }
    }
}
