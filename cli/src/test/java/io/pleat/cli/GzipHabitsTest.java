package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.cli.shell.Shell;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GzipHabitsTest extends CliTest {
    private byte[] log;

    @BeforeEach
    void writeLog() throws IOException {
        log = put("a.log", Data.join(Data.logLines(1, 500)));
    }

    @Test
    void withNoCommandItIsAFilter() {
        byte[] packed = pleat(Data.stream(log), "").succeeds().out();

        for (String flags : List.of("-d", "-9 -d", "-dc", "--level best --decompress -")) {
            assertThat(pleat(Data.stream(packed), flags).succeeds().out()).isEqualTo(log);
        }
        assertThat(pleat("@a.log -c").succeeds().out()).isEqualTo(packed);
        for (String terminals : List.of("0", "1")) {
            OutputStream nowhere = OutputStream.nullOutputStream();
            assertThat(Pleat.run(new Shell(Data.stream(log), nowhere, nowhere, terminals)))
                    .isEqualTo(2);
        }
    }

    @Test
    void digitsChooseALevelAndTheLastOneWins() {
        byte[] fast = pleat("compress -c @a.log").out();
        byte[] best = pleat("compress -c @a.log --level best").out();

        assertThat(best.length).isLessThan(fast.length);
        assertThat(List.of("-1c", "-6 -c", "-9 -2 -c"))
                .allSatisfy(flags ->
                        assertThat(pleat(flags + " @a.log").succeeds().out()).isEqualTo(fast));
        assertThat(List.of("-7c", "-c -9", "-19 -c"))
                .allSatisfy(flags ->
                        assertThat(pleat(flags + " @a.log").succeeds().out()).isEqualTo(best));
    }

    @Test
    void testChecksEveryFileAndWritesNothing() throws IOException {
        pleat("compress @a.log -o @a.zst").succeeds();
        pleat("compress @a.log -o @b.zst").succeeds();
        cut("b.zst", 30);

        assertThat(pleat("-t @a.zst").succeeds().out()).isEmpty();
        pleat("decompress -t --rm @b.zst @a.zst").fails(1, "b.zst", "cut short");
        assertThat(listing()).containsExactlyInAnyOrder("a.log", "a.zst", "b.zst");
    }

    @Test
    void aTreeIsPackedOnceAndComesBackWithItsTimes() throws IOException {
        FileTime time = FileTime.fromMillis(1_000_000_000_000L);
        Files.createDirectories(file("tree/deep"));
        byte[] noise = put("tree/deep/b.bin", Data.random(1, 1000));
        Files.setLastModifiedTime(Files.move(file("a.log"), file("tree/a.log")), time);

        pleat("compress -r --rm @tree").succeeds();
        pleat("compress -r --rm @tree").succeeds();
        assertThat(file("tree").toFile().list()).containsExactlyInAnyOrder("a.log.ez", "deep");
        assertThat(Files.getLastModifiedTime(file("tree/a.log.ez"))).isEqualTo(time);

        pleat("-dr --rm @tree").succeeds();
        assertThat(file("tree/deep").toFile().list()).containsExactly("b.bin");
        assertThat(file("tree/deep/b.bin")).hasBinaryContent(noise);
        assertThat(Files.getLastModifiedTime(file("tree/a.log"))).isEqualTo(time);

        Files.createSymbolicLink(file("tree/loop"), file("tree"));
        pleat("compress -qr @tree").fails(3, "tree/loop: left out");
    }

    @Test
    void anInputIsRemovedOnlyWhenItsOutputIsAFileThatHoldsIt() throws IOException {
        put("a.log.ez", new byte[1]);

        pleat("compress --rm @a.log").fails(1, "already exists");
        pleat("compress --rm -c @a.log").fails(2, "--rm");
        pleat("compress --rm @a.log -o /dev/null").fails(2, "--rm");
        pleat("compress --rm -kf @a.log").succeeds();
        assertThat(file("a.log")).hasBinaryContent(log);
    }

    @Test
    void aFileThatChangesWhileItIsReadIsNamedAndKept() throws IOException {
        // Standard input is read after the file, and before the command ends.
        InputStream meanwhile = new InputStream() {
            @Override
            public int read() throws IOException {
                Files.write(file("a.log"), log, StandardOpenOption.APPEND);
                return -1;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return read();
            }
        };
        pleat(meanwhile, "compress -q --rm @a.log - -o @a.ez").fails(1, "a.log: not removed");

        put("big.log", Data.join(Data.logLines(1, 50_000)));
        OutputStream touching = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                Files.setLastModifiedTime(file("big.log"), FileTime.fromMillis(b));
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                write(0);
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Shell shell = new Shell(InputStream.nullInputStream(), touching, err, "");

        assertThat(Pleat.run(shell, "-c", file("big.log").toString())).isZero();
        assertThat(err.toString(UTF_8)).endsWith("big.log: warning: it changed while it was being read\n");
    }

    @Test
    void aLiveLogIsNoMoreReadableThanItsInput() throws IOException {
        Files.setPosixFilePermissions(file("a.log"), PosixFilePermissions.fromString("rw-------"));

        pleat("logstream encode @a.log -o @a.ez --append").succeeds();

        assertThat(Files.getPosixFilePermissions(file("a.ez"))).isEqualTo(Files.getPosixFilePermissions(file("a.log")));
    }
}
