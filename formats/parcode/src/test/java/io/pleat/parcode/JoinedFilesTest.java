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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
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

    /** Returns the warnings, or else the refusal. */
    private static List<String> complaints(byte[] file) throws IOException {
        try (Workspace workspace = new Workspace()) {
            ParcodeFile.open(Data.stream(file), workspace);
            return workspace.warnings();
        } catch (FormatException e) {
            return List.of(e.getMessage());
        }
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
                // A zstd frame could be a payload of a file whose root is not last.
                assertThat(complaints(Data.join(Zstd.compress(first), second))).hasSize(1);
            }
        }
    }

    @Test
    void bytesBeforeOrAfterAFileNeverPassInSilence() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (byte[] file : files()) {
            assertThat(complaints(file)).isEmpty();
            assertRefused(Data.join("#!/bin/sh\n".repeat(file.length).getBytes(UTF_8), file));
            for (int count = 1; count < Math.min(file.length, 130); count++) {
                byte[] noise = new byte[count];
                random.nextBytes(noise);
                byte[] ownStart = Arrays.copyOf(file, count);
                byte[] ownEnd = Arrays.copyOfRange(file, file.length - count, file.length);
                for (byte[] stray : List.of(noise, new byte[count], ownStart, ownEnd)) {
                    assertThat(complaints(Data.join(stray, file))).hasSize(1);
                    assertRefused(Data.join(file, stray));
                }
            }
        }
    }

    @Test
    void bytesBeforeTheTrailerAreRefusedUnlessTheyCouldBeAChunk() throws IOException {
        byte[] file = Parcodes.encode("[1]", null);
        byte[] chunks = Arrays.copyOf(file, file.length - 26);
        byte[] trailer = Arrays.copyOfRange(file, chunks.length, file.length);

        assertThatThrownBy(() -> Parcodes.read(Data.join(chunks, Data.hex("61 62 7f"), trailer), null, "/0"))
                .hasMessageContaining("3 bytes are not part");
        byte[] unusedChunk = Data.join(chunks, Data.hex("61 62 00"), trailer);
        assertThat(Parcodes.read(unusedChunk, null, "/0")).isEqualTo("1");
        assertThat(complaints(unusedChunk))
                .singleElement()
                .asString()
                .contains("the 3 bytes from byte " + chunks.length);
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
    }

    @Test
    void anyChunkOfAWriterMayBeTheRoot() throws IOException {
        for (int seed = 0; seed < 1000; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            int count = random.nextInt(1, 7);
            int root = random.nextInt(count);
            List<ChunkRef> chunks = new ArrayList<>();
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (Workspace workspace = new Workspace()) {
                ChunkWriter writer = new ChunkWriter(out, Level.FAST, workspace);
                byte[] rootPayload = Data.mixed(seed, random.nextInt(3) * 30);
                int rootChildren = root == 0 ? 0 : random.nextInt(3);
                for (int i = 0; i < count; i++) {
                    int children = i == root ? rootChildren : i == 0 ? 0 : random.nextInt(3);
                    chunks.add(writer.write(
                            i == root ? rootPayload.clone() : Data.mixed(seed + i, random.nextInt(3) * 30),
                            List.of(Compression.NONE, Compression.LZ4, Compression.ZSTD)
                                    .get(random.nextInt(3)),
                            Stream.generate(() -> chunks.get(random.nextInt(chunks.size())))
                                    .limit(children)
                                    .toList()));
                }
                writer.finish(chunks.get(root));

                ChunkNode read = ParcodeFile.open(Data.stream(out.toByteArray()), workspace)
                        .root();
                ByteArrayOutputStream payload = new ByteArrayOutputStream();
                read.writePayloadTo(payload);
                assertThat(payload.toByteArray()).as("seed %d", seed).isEqualTo(rootPayload);
                assertThat(read.childCount()).isEqualTo(rootChildren);
                assertThat(workspace.warnings()).hasSize(root == count - 1 ? 0 : 1);
            }
        }
    }

    @Test
    void aRootWithoutChildrenThatIsNotLastIsWrittenAsBeforeAndGivesItsValue() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace()) {
            ChunkWriter writer = new ChunkWriter(out, Level.FAST, workspace);
            ChunkRef root = writer.write(new byte[] {7}, Compression.NONE, List.of());
            writer.write(new byte[] {8}, Compression.NONE, List.of());
            writer.finish(root);
        }

        assertThat(out.toByteArray())
                .isEqualTo(Data.hex("0700 0800 50415234 0400 0000000000000000 0200000000000000 00000000"));
        assertThat(Parcodes.read(out.toByteArray(), Parcodes.schema("", "u8"), ""))
                .isEqualTo("7");
    }
}
