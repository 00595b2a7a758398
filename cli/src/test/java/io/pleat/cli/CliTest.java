package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.cli.shell.Shell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands in this process, in a folder of their own. */
abstract class CliTest {
    @TempDir
    Path folder;

    record Outcome(int status, ByteArrayOutputStream stdout, String err) {
        byte[] out() {
            return stdout.toByteArray();
        }

        String text() {
            return stdout.toString(UTF_8);
        }

        Outcome succeeds() {
            assertThat(status).as(err).isZero();
            return this;
        }

        Outcome fails(int expected, String... words) {
            assertThat(status).as(err).isEqualTo(expected);
            assertThat(err).startsWith("pleat: ").hasLineCount(1);
            Arrays.stream(words).forEach(word -> assertThat(err).contains(word));
            return this;
        }
    }

    /** Words that begin with {@code @} name files in the test's folder. */
    Outcome pleat(InputStream in, String command) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] args = Arrays.stream(command.split(" "))
                .filter(word -> !word.isEmpty())
                .map(word -> word.startsWith("@") ? file(word.substring(1)).toString() : word)
                .toArray(String[]::new);
        int status = Pleat.run(
                new Shell(in, out, err, "")
                        .withEnvironment(Map.of("HOME", file("home").toString())),
                args);
        return new Outcome(status, out, err.toString(UTF_8));
    }

    Outcome pleat(String command) {
        return pleat(InputStream.nullInputStream(), command);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    byte[] put(String name, byte[] content) throws IOException {
        Files.write(file(name), content);
        return content;
    }

    void cut(String name, int bytes) throws IOException {
        byte[] whole = Files.readAllBytes(file(name));
        put(name, Arrays.copyOf(whole, whole.length - bytes));
    }

    String[] listing() {
        return folder.toFile().list();
    }
}
