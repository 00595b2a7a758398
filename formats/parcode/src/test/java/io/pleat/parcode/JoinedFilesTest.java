package io.pleat.parcode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Every way of reading begins with opening the file, so that is where stray bytes must show. */
class JoinedFilesTest {
    private static List<byte[]> files() throws IOException {
        byte[] text = ("\"" + "abc".repeat(100) + "\"").getBytes(UTF_8);
        return List.of(
                Parcodes.encode("{\"a\":1}", null),
                Parcodes.encode("{\"b\":2}", null),
                Parcodes.encode("[" + "1234567,".repeat(10_000) + "0]", null),
                Parcodes.encode("7", Parcodes.schema("", "u8")),
                Parcodes.encode(text, Parcodes.schema("", "String"), Compression.ZSTD),
                Data.fixture("scalars.par"),
                Data.fixture("table.par"));
    }

    private static long open(byte[] file) throws IOException {
        try (Workspace workspace = new Workspace()) {
            return ParcodeFile.open(Data.stream(file), workspace).root().childCount();
        }
    }

    private static void assertRefused(byte[] file) {
        assertThatThrownBy(() -> open(file)).isInstanceOf(FormatException.class);
    }

    @Test
    void anyTwoFilesJoinedAreRefusedWithThePlaceOfTheSeam() throws IOException {
        for (byte[] first : files()) {
            for (byte[] second : files()) {
                byte[] joined = Data.join(first, second);
                byte[] twoFrames = Data.join(Zstd.compress(first), Zstd.compress(second));
                for (byte[] file : List.of(joined, Zstd.compress(joined), twoFrames)) {
                    assertThatThrownBy(() -> open(file))
                            .hasMessageContainingAll("cannot be joined", "at byte " + first.length + ")");
                }
                assertRefused(Data.join(first, Zstd.compress(second)));
                assertRefused(Data.join(Zstd.compress(first), second));
            }
        }
    }

    @Test
    void bytesBeforeOrAfterAFileAreRefused() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (byte[] file : files()) {
            for (int count = 1; count < Math.min(file.length, 130); count++) {
                byte[] noise = new byte[count];
                random.nextBytes(noise);
                byte[] ownStart = Arrays.copyOf(file, count);
                byte[] ownEnd = Arrays.copyOfRange(file, file.length - count, file.length);
                for (byte[] stray : List.of(noise, new byte[count], ownStart, ownEnd)) {
                    assertRefused(Data.join(stray, file));
                    assertRefused(Data.join(file, stray));
                }
            }
        }
    }

    @Test
    void bytesBeforeTheTrailerGiveNoValue() throws IOException {
        byte[] file = Parcodes.encode("[1]", null);
        int trailer = file.length - 26;
        byte[] padded =
                Data.join(Arrays.copyOf(file, trailer), new byte[3], Arrays.copyOfRange(file, trailer, file.length));

        assertThatThrownBy(() -> Parcodes.read(padded, null, "/0")).hasMessageContaining("3 bytes are not part");
    }

    @Test
    void aZstdFrameThatEndsInTheBareTrailerIsUnwrapped() throws IOException {
        byte[] file = Parcodes.encode("[1]", null);
        // One frame with its size, and one last block that is stored as it is.
        byte[] header = Data.hex(
                "28b52ffd 20 %02x %02x%02x00".formatted(file.length, (file.length << 3 | 1) & 0xff, file.length >> 5));

        assertThat(Parcodes.read(Data.join(header, file), null, "")).isEqualTo("[1]");
    }

    @Test
    void aTreeWithUnusedChunksAfterItsRootOpens() throws IOException {
        byte[] leafRootAndUnusedLeaf = Data.hex("6100  0000000000000000 0200000000000000 01000000 01  6200");
        byte[] trailer = Data.hex("50415234 0400 0200000000000000 1500000000000000 00000000");
        assertThat(open(Data.join(leafRootAndUnusedLeaf, trailer))).isOne();

        try (Workspace workspace = new Workspace()) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            ChunkWriter writer = new ChunkWriter(out, Level.FAST, workspace);
            ChunkRef leaf = writer.write(new byte[1], Compression.NONE, List.of());
            ChunkRef root = writer.write(new byte[0], Compression.NONE, List.of(leaf, leaf));
            writer.write(new byte[0], Compression.NONE, List.of(leaf));
            assertThatThrownBy(() -> writer.finish(leaf)).hasMessageContaining("must be the last chunk");
            writer.finish(root);
            assertThat(open(out.toByteArray())).isEqualTo(2);
        }
    }
}
