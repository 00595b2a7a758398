package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DedupCommandTest extends CliTest {
    private byte[] disk;

    @BeforeEach
    void writeDisk() throws IOException {
        disk = put("disk", Data.random(1, 100_001));
    }

    @Test
    void bothFormatsComeBack() throws IOException {
        pleat("dedup encode @disk @disk -o @two.dedup.zst --fixed").succeeds();
        pleat("dedup encode @disk @disk -o @two.dat --index @two.idx").succeeds();

        assertThat(Files.size(file("two.dat"))).isEqualTo(disk.length);
        assertThat(pleat("dedup decode @two.dedup.zst").succeeds().out()).isEqualTo(Data.join(disk, disk));
        assertThat(pleat("dedup decode @two.dat --index @two.idx --offset 100001 --length 1K")
                        .succeeds()
                        .out())
                .isEqualTo(Arrays.copyOf(disk, 1024));
        assertThat(pleat(Data.stream(disk), "dedup decode - --index @two.idx")
                        .succeeds()
                        .out())
                .isEqualTo(Data.join(disk, disk));
        pleat("decompress @two.idx -o -").fails(1, "index of a format 1");
        pleat("dedup decode @two.dedup.zst --memory 1M").fails(1, "268435456 needed, 1048576 allowed");
        pleat("dedup decode @two.dedup.zst --offset 1").fails(2, "--index");
    }

    @Test
    void compressSendsWhatNoOtherFormatClaimsHere() {
        pleat("compress @disk").succeeds();

        assertThat(pleat("inspect @disk.dedup.zst").succeeds().text()).containsPattern("unique bytes +100001");
        assertThat(pleat("decompress @disk.dedup.zst -o -").succeeds().out()).isEqualTo(disk);
    }

    @Test
    void aTypeIsAMediaTypeOrAFormatsName() throws IOException {
        put("text", "a line\n".getBytes(UTF_8));

        pleat("compress @text --type Dedup").succeeds();
        pleat("compress @text --type json").fails(2, "--type", "application/json");

        assertThat(listing()).containsExactlyInAnyOrder("disk", "text", "text.dedup.zst");
    }

    @Test
    void aLongReachNamesTheFlagThatAllowsIt() {
        pleat("dedup encode @disk -o @far.dedup --reach 1G").succeeds();

        pleat("decompress @far.dedup").fails(1, "dedup decode --memory");
        assertThat(pleat("dedup decode @far.dedup --memory 8G").succeeds().out())
                .isEqualTo(disk);
    }

    @Test
    void chunksListsOneBlockALine() {
        assertThat(pleat(Data.stream(new byte[1025]), "dedup chunks --fixed --block-size 512")
                        .succeeds()
                        .text())
                .matches("0\t512\t(076a27c7\\w{56})\tnew\n512\t512\t\\1\trepeat\n1024\t1\t6e340b9c\\w{56}\tnew\n");
    }
}
