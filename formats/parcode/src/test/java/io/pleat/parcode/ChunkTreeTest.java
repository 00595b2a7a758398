package io.pleat.parcode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.Level;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ChunkTreeTest {
    private final Workspace workspace = new Workspace();

    @AfterEach
    void close() throws IOException {
        workspace.close();
    }

    private static byte[] trailer(long offset, long length) {
        return ByteBuffer.allocate(26)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("PAR4".getBytes(UTF_8))
                .putShort((short) 4)
                .putLong(offset)
                .putLong(length)
                .array();
    }

    private Report inspect(byte[] file) throws IOException {
        return new ParcodeFormat().inspect(Data.stream(file), workspace);
    }

    private byte[] tower(int levels, int width) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ChunkWriter writer = new ChunkWriter(out, Level.FAST, workspace);
        ChunkRef top = writer.write(new byte[0], Compression.NONE, List.of());
        for (int i = 0; i < levels; i++) {
            top = writer.write(new byte[0], Compression.NONE, Collections.nCopies(width, top));
        }
        writer.finish(top);
        return out.toByteArray();
    }

    @ParameterizedTest
    @EnumSource(Compression.class)
    void payloadsAreFetchedByChildPath(Compression method) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ChunkWriter writer = new ChunkWriter(out, Level.BEST, workspace);
        List<ChunkRef> leaves = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            leaves.add(writer.write(Data.mixed(i, 90_000), method, List.of()));
        }
        writer.finish(writer.write(new byte[1], method, List.of(writer.write(new byte[0], method, leaves))));

        ParcodeFile file = ParcodeFile.open(Data.stream(out.toByteArray()), workspace);
        ByteArrayOutputStream payload = new ByteArrayOutputStream();
        file.chunk(List.of(0, 33)).writePayloadTo(payload);

        assertThat(payload.toByteArray()).isEqualTo(Data.mixed(33, 90_000));
        assertThat(file.chunk(List.of(0, 33)).compression()).isEqualTo(method);
        assertThat(inspect(out.toByteArray()).fact("payload_bytes")).isEqualTo(40 * 90_000 + 1L);
    }

    @ParameterizedTest
    @CsvSource({
        "00, 0, 0, length zero, 7",
        "00, 0, 2, out of bounds, 7",
        "00, -1, 1, out of bounds, 7",
        "0e, 0, 1, unknown compression method 7, 0",
        "01, 0, 1, too large for a chunk, 0",
        "02000000 01, 0, 5, child count of 2, 0",
        "0000000000000000 1500000000000000 01000000 01, 0, 21, does not lie before its parent, 0",
        "ffffffff 00 02, 0, 6, 1073741824 allowed, 0",
        "00000001 00 02, 0, 6, no size that it could have, 0"
    })
    void refuses(String chunks, long offset, long length, String words, long place) {
        byte[] file = Data.join(Data.hex(chunks), trailer(offset, length));

        assertThatThrownBy(() -> inspect(file)).hasMessageContainingAll(words, "at byte " + place);
    }

    @Test
    void refusesAnotherMagicOrVersion() {
        byte[] file = Data.join(new byte[1], trailer(0, 1));
        file[5] = 3;
        assertThatThrownBy(() -> inspect(file)).hasMessageContainingAll("version 3", "at byte 5");
        file[1] = 'Q';
        assertThatThrownBy(() -> inspect(file)).hasMessageContainingAll("magic", "at byte 1");
    }

    @Test
    void depthAndSharingCostNeitherStackNorTime() throws IOException {
        byte[] shared = tower(200, 2);
        Schema fork = Parcodes.schema(
                "struct T { #[parcode(chunkable)] a: U, #[parcode(chunkable)] b: U } struct U { #[parcode(chunkable)] a: T, #[parcode(chunkable)] b: T }",
                "T");
        StringBuilder levels = new StringBuilder("struct L0 {}");
        for (int i = 1; i <= 200; i++) {
            levels.append(
                    "struct L%d { #[parcode(chunkable)] a: L%d, #[parcode(chunkable)] b: L%2$d }".formatted(i, i - 1));
        }

        assertThat(inspect(shared).fact("chunks")).isEqualTo(201L);
        assertThat(inspect(shared).fact("shared_references")).isEqualTo(200L);
        assertThatThrownBy(() -> Parcodes.read(shared, Parcodes.schema(levels.toString(), "L200"), ""))
                .hasMessageContaining("shared");
        assertThatThrownBy(() -> Parcodes.read(tower(100_000, 2), fork, "")).hasMessageContaining("levels of nesting");
        assertThatThrownBy(() -> inspect(tower(100_000, 1))).hasMessageContaining("levels of chunks");
    }

    @Test
    void readsPastFourGibibytes(@TempDir Path folder) throws IOException {
        long far = 5L << 30;
        try (FileChannel sparse = FileChannel.open(
                folder.resolve("big"), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            FileRanges.output(sparse, far).write(Data.join(Data.hex("02 6869 00"), trailer(far, 4)));
            ParcodeFile file = ParcodeFile.open(sparse, workspace);

            assertThat(Parcodes.text(out ->
                            Document.of(file, Parcodes.schema("", "String")).write("", out)))
                    .isEqualTo("\"hi\"");
        }
    }
}
