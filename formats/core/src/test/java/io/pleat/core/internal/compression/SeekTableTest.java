package io.pleat.core.internal.compression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.github.luben.zstd.Zstd;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.core.testing.Compressors;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeekTableTest {
    private final byte[] plain = Data.join(Data.random(1, 300), Data.mixed(1, 400));
    private final byte[] file = Compressors.seekable(plain, 250);

    private static byte[] streamed(byte[] file) throws IOException {
        try (InputStream in = ZstdEnvelope.unwrap(Data.chopped(file, 1, 7), new Workspace())) {
            return in.readAllBytes();
        }
    }

    private static byte[] sought(byte[] file) throws IOException {
        try (Workspace workspace = new Workspace()) {
            RandomAccess bytes = RandomAccess.unwrapping(FileRanges.spool(Data.stream(file), workspace), workspace);
            byte[] all = new byte[(int) Math.min(bytes.size(), 1 << 16)];
            bytes.read(0, all, 0, all.length);
            return all;
        }
    }

    private static void assertRefused(byte[] file, Reason reason) {
        assertThat(catchThrowableOfType(FormatException.class, () -> streamed(file))
                        .reason())
                .isEqualTo(reason);
        assertThat(catchThrowableOfType(FormatException.class, () -> sought(file))
                        .reason())
                .isEqualTo(reason);
    }

    @Test
    void noFlippedBitGivesOtherBytes() throws IOException {
        assertThat(streamed(file)).isEqualTo(plain);
        assertThat(sought(file)).isEqualTo(plain);
        for (int at = 4; at < file.length; at++) {
            byte[] changed = file.clone();
            changed[at] ^= (byte) (1 << (at % 8));
            for (boolean seeking : new boolean[] {false, true}) {
                try {
                    assertThat(seeking ? sought(changed) : streamed(changed))
                            .as("byte %d", at)
                            .isEqualTo(plain);
                } catch (FormatException e) {
                    assertThat(e.offset().orElseThrow()).isBetween(0L, (long) file.length);
                }
            }
        }
    }

    @Test
    void aChecksumInTheTableAndAReservedBitAreEachNamed() {
        byte[] content = file.clone();
        content[100] ^= 1;
        byte[] flags = file.clone();
        flags[file.length - 5] |= 4;

        assertRefused(content, Reason.CHECKSUM_MISMATCH);
        assertRefused(flags, Reason.UNSUPPORTED);
    }

    @Test
    void aMissingFrameShows() {
        int first = Bytes.getInt(file, file.length - 9 - 3 * 12);

        assertRefused(Arrays.copyOfRange(file, first, file.length), Reason.CORRUPT);
    }

    @Test
    void joinedFilesAndSkippableFramesGiveEverything() throws IOException {
        byte[] joined = Data.join(
                Compressors.skippable(0xe, 1 << 20), file, Zstd.compress(plain), Compressors.skippable(0xe, 21), file);

        assertThat(streamed(joined)).isEqualTo(Data.join(plain, plain, plain));
        assertThat(sought(joined)).isEqualTo(Data.join(plain, plain, plain));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"5d", "5d 2a 4d 18", "5d 2a 4d 18 00 00 00 ff", "5d 2a 4d 18 00 00 00 ff 01", "00", "0a", "28 b5"
            })
    void trailingBytesAreAnError(String trailing) {
        for (byte[] whole : List.of(file, Zstd.compress(plain), Compressors.seekable(new byte[3], 3))) {
            byte[] longer = Data.join(whole, Data.hex(trailing));

            assertThatThrownBy(() -> streamed(longer)).isInstanceOf(FormatException.class);
            assertThatThrownBy(() -> sought(longer)).isInstanceOf(FormatException.class);
        }
    }
}
