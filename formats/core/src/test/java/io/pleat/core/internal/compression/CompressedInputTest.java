package io.pleat.core.internal.compression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.MemoryPool;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.testing.Compressors;
import io.pleat.core.testing.Data;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CompressedInputTest {
    private final byte[] first = Data.mixed(1, 500);
    private final byte[] second = Data.mixed(2, 300);

    private static byte[] unpack(InputStream file, long memory) throws IOException {
        try (InputStream in = CompressedInput.unpack(file, new Workspace(new MemoryPool(memory)))) {
            return in.readAllBytes();
        }
    }

    @ParameterizedTest
    @EnumSource
    void givesAllMembersHoweverReadsAreSplit(CompressedInput kind) throws IOException {
        byte[] file = Compressors.pack(kind, first, new byte[0], second);
        for (int most = 1; most < 40; most += 3) {
            assertThat(unpack(Data.chopped(file, most, most), 1 << 30)).isEqualTo(Data.join(first, second));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCutAChangeOrTrailingBytesNeverPassForTheWhole(CompressedInput kind) throws IOException {
        byte[] file = Compressors.pack(kind, first);
        assertThatThrownBy(() -> unpack(Data.stream(Data.join(file, Data.hex("5d"))), 1 << 30))
                .isInstanceOf(FormatException.class);
        for (int at = CompressedInput.HEAD_BYTES; at < file.length; at++) {
            InputStream cut = new ByteArrayInputStream(file, 0, at);
            assertThatThrownBy(() -> unpack(cut, 1 << 30)).as("cut at %d", at).isInstanceOf(FormatException.class);
            byte[] changed = file.clone();
            changed[at] ^= 0x10;
            try {
                assertThat(unpack(Data.stream(changed), 1 << 26)).isEqualTo(first);
            } catch (FormatException e) {
                assertThat(e.offset()).isPresent();
            }
        }
    }

    @Test
    void aDictionaryIsReservedBeforeItIsAllocated() throws IOException {
        byte[] file = Compressors.pack(CompressedInput.XZ, first);

        assertThatThrownBy(() -> unpack(Data.stream(file), 100_000)).isInstanceOf(LimitException.class);
    }

    @Test
    void aFailingSourceIsNotCalledDamage() throws IOException {
        InputStream closed = InputStream.nullInputStream();
        closed.close();
        InputStream failing = Inputs.prepend(Arrays.copyOf(Compressors.pack(CompressedInput.GZIP, first), 30), closed);

        assertThatThrownBy(() -> unpack(failing, 1 << 30)).isExactlyInstanceOf(IOException.class);
    }
}
