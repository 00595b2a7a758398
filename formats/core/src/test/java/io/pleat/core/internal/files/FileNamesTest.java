package io.pleat.core.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.internal.text.Printable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileNamesTest {
    private static final String LATIN_1 = FileNames.decode(new byte[] {'c', 'a', 'f', (byte) 0xe9, ' ', '%', '4', '1'});

    @Test
    void anyBytesSurviveAsAStringAndAsAPath() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 2000; round++) {
            byte[] bytes = new byte[random.nextInt(1, 12)];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = (byte) (random.nextInt(4) == 0 ? random.nextInt('0', 128) : random.nextInt(128, 256));
            }
            String name = FileNames.decode(bytes);
            assertThat(FileNames.encode(name)).isEqualTo(bytes);
            for (String path : new String[] {name, "/" + name, "../a/" + name + "/b"}) {
                assertThat(FileNames.of(FileNames.toPath(path))).isEqualTo(path);
            }
        }
    }

    @Test
    void aFileIsMadeAndListedUnderItsOwnBytes(@TempDir Path folder) throws IOException {
        try (RandomAccessFile file = FileNames.openRandomAccess(folder.resolve(FileNames.toPath(LATIN_1)), "rw")) {
            file.write(7);
        }
        try (Stream<Path> files = Files.list(folder)) {
            Path listed = files.findFirst().orElseThrow();
            assertThat(listed.toUri().getRawPath()).endsWith("/caf%E9%20%2541");
            assertThat(FileNames.of(listed.getFileName())).isEqualTo(LATIN_1);
            assertThat(Files.readAllBytes(listed)).containsExactly(7);
        }
    }

    @Test
    void aStringThatStandsForNoBytesIsRefused() {
        assertThatThrownBy(() -> FileNames.toPath("a" + (char) 0xd800)).isInstanceOf(InvalidPathException.class);
        assertThatThrownBy(() -> FileNames.toPath(LATIN_1 + (char) 0)).isInstanceOf(InvalidPathException.class);
    }

    @Test
    void aMessageShowsSuchBytesInHexadecimal() {
        assertThat(Printable.of(LATIN_1)).isEqualTo("caf\\xe9 %41");
    }
}
