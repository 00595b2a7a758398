package io.pleat.dedup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.MemoryPool;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import io.pleat.core.testing.FormatContract;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DedupFormatTest extends FormatContract {
    private static final String END = "ffffffffffffffffff01";

    @Override
    protected Format format() {
        return new DedupFormat();
    }

    @Override
    protected byte[] sample(long seed, int size) {
        return Data.mixed(seed, size);
    }

    @ParameterizedTest
    @CsvSource({
        "dynamic4k, input.bin",
        "entropy4k, input.bin",
        "fixed512, input.bin",
        "maxlength1, input.bin",
        "exact, exact.bin",
        "empty,"
    })
    void readsWhatTheGoWriterWrote(String name, String plainName) throws IOException {
        byte[] packed = Data.fixture(name + ".dedup");
        byte[] plain = plainName == null ? new byte[0] : Data.fixture(plainName);

        assertThat(decompress(Data.stream(packed))).isEqualTo(plain);
        assertThat(decompress(Data.chopped(packed, 0, 1))).isEqualTo(plain);
        assertThat(inspect(packed).plainBytes()).isEqualTo(plain.length);
    }

    @ParameterizedTest
    @CsvSource({
        "02 8004 02 00ff03 61, TRUNCATED, 8, no end marker",
        "02 8004 02 00fe03 61, TRUNCATED, 8, inside a block",
        "02 8004 02 END 8004, TRUNCATED, 16, inside its end",
        "02 8004 02 END 8004 01, CORRUPT, 16, terminator",
        "02 8004 02 END 8004 00 00, CORRUPT, 17, trailing",
        "02 8004 02 00ff03 61 02, CORRUPT, 8, before the first",
        "02 8004 01 00ff03 61 01 02, CORRUPT, 9, past the reach",
        "02 8004 02 feffffffffffffffff01, CORRUPT, 4, past the reach",
        "02 8004 02 ffffffffffffffffff02, CORRUPT, 4, overlong",
        "02 8004 02 8080808080808080808000, CORRUPT, 4, overlong",
        "02 8004 02 008104, CORRUPT, 4, below zero",
        "02 ff03 02, CORRUPT, 1, below 512",
        "02 8004 00, CORRUPT, 3, reach is 0",
        "03 8004, UNKNOWN_FORMAT, 0, not a dedup",
        "01 8004, UNSUPPORTED, 0, index",
        "02 808004 808040, LIMIT_EXCEEDED, 4, '68719476736 needed, 4294967296 allowed'",
        "02 8004 END, LIMIT_EXCEEDED, 3, 4294967296 allowed"
    })
    void refuses(String packed, Reason reason, long offset, String words) {
        FormatException e = catchThrowableOfType(
                FormatException.class, () -> decompress(Data.stream(Data.hex(packed.replace("END", END)))));

        assertThat(e).hasMessageContaining(words);
        assertThat(e.reason()).isEqualTo(reason);
        assertThat(e.offset()).hasValue(offset);
    }

    @Test
    void inspectCountsWhatDecodingHolds() throws IOException {
        // With a reach of two: "aa", a repeat of it, "b", a repeat of that, then "ccc".
        Report report = inspect(Data.hex("02 8004 02 00fe03 6161 01 00ff03 62 01" + END + "fd03 636363 00"));

        assertThat(report.plainBytes()).isEqualTo(9);
        assertThat(report.fact("blocks")).isEqualTo(5L);
        assertThat(report.fact("unique_bytes")).isEqualTo(6L);
        assertThat(report.fact("decode_memory_bytes")).isEqualTo(4L + 2 * ReachableBlocks.BYTES_PER_ENTRY);
        assertThat(inspect(Data.fixture("fixed512.idx")).fact("unique_bytes"))
                .isEqualTo((long) Data.fixture("fixed512.dat").length);
    }

    @Test
    void blocksThatDoNotFitInMemoryGoToAFile() throws IOException {
        byte[] noise = Data.random(1, 12 << 20);
        byte[] plain = Data.join(noise, Data.random(2, 20 << 20), noise, noise);
        byte[] packed = Dedups.stream(plain, new DedupOptions(false, 16 << 10, 14 << 20));
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        try (Workspace workspace = new Workspace(new MemoryPool(4 << 20))) {
            format().decompress(Data.stream(packed), out, workspace);
        }

        assertThat(out.toByteArray()).isEqualTo(plain);
    }

    @Test
    void zerosPastFourGibibytesRestoreInLittleMemory() throws IOException {
        byte[] repeats = new byte[5000];
        Arrays.fill(repeats, (byte) 1);
        byte[] packed =
                Data.join(Data.hex("02 808040 8010 0000"), new byte[1 << 20], repeats, Data.hex(END + "808040 00"));

        try (Workspace workspace = new Workspace(new MemoryPool(4 << 20))) {
            assertThat(new DedupInputStream(Data.stream(packed), workspace).transferTo(OutputStream.nullOutputStream()))
                    .isEqualTo(5001L << 20);
        }
    }
}
