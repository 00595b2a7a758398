package io.pleat.service.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchedFilesTest {
    @TempDir
    Path folder;

    private static WatchedFiles<Integer> watch(Path file) throws IOException {
        return new WatchedFiles<>(List.of(file), contents -> Integer.parseInt(new String(contents.get(0), UTF_8)));
    }

    @Test
    void aFileIsNotUsedWhileItIsBeingWritten() throws IOException {
        Path file = Files.writeString(folder.resolve("number"), "7");
        WatchedFiles<Integer> number = watch(file);
        for (String written : List.of("1", "12", "123")) {
            Files.writeString(file, written);
            number.poll();
            assertThat(number.get()).isEqualTo(7);
        }
        number.poll();
        assertThat(number.get()).isEqualTo(123);
    }

    @Test
    void aBadOrMissingFileLeavesTheLastGoodValue() throws IOException {
        Path file = Files.writeString(folder.resolve("number"), "7");
        WatchedFiles<Integer> number = watch(file);
        Files.writeString(file, "seven");
        expect(number, 7, true);
        Files.writeString(file, "7");
        expect(number, 7, false);
        Files.delete(file);
        expect(number, 7, true);
        assertThatThrownBy(() -> watch(file)).hasMessageEndingWith("number does not exist");
        Files.writeString(file, "8");
        expect(number, 8, false);
    }

    private static void expect(WatchedFiles<Integer> number, int value, boolean failed) {
        number.poll();
        number.poll();
        assertThat(number.get()).isEqualTo(value);
        assertThat(number.hasFailed()).isEqualTo(failed);
    }
}
