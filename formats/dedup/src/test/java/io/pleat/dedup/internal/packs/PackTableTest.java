package io.pleat.dedup.internal.packs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.github.luben.zstd.ZstdDecompressCtx;
import io.pleat.core.FormatException;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.core.store.Blob;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackTableTest {
    private static List<byte[]> chunks(long seed, int count, int largest) {
        SplittableRandom random = new SplittableRandom(seed);
        return Stream.generate(() -> Data.mixed(random.nextLong(), random.nextInt(1, largest + 1)))
                .limit(count)
                .toList();
    }

    private static byte[] pack(List<byte[]> chunks, int perFrame) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        PackTableBuilder table = new PackTableBuilder();
        byte[] hashes = Data.random(0, 32 * chunks.size());
        for (int first = 0; first < chunks.size(); first += perFrame) {
            List<byte[]> some = chunks.subList(first, Math.min(chunks.size(), first + perFrame));
            some.forEach(chunk -> table.addChunk(hashes, 32 * table.chunks(), chunk.length));
            byte[] frame = ZstdFrames.frameOf(Data.join(some));
            out.write(frame);
            table.addFrame(frame.length, some.size());
        }
        table.writeTo(out);
        return out.toByteArray();
    }

    private static List<byte[]> unpack(byte[] pack) throws IOException {
        Blob blob = new ArrayBlob(pack);
        PackTable table = PackTable.read(blob);
        assertThat(table.readHashes(blob)).hasSize(32 * table.chunks());
        List<byte[]> chunks = new ArrayList<>();
        try (ZstdDecompressCtx zstd = new ZstdDecompressCtx()) {
            for (int chunk = 0; chunk < table.chunks(); chunk++) {
                Frame frame = table.frameAt(table.start(chunk));
                byte[] plain = new byte[frame.plainBytes()];
                frame.unpack(zstd, pack, frame.position(), plain);
                int from = table.start(chunk) - frame.plainStart();
                chunks.add(Arrays.copyOfRange(plain, from, from + table.size(chunk)));
            }
        }
        return chunks;
    }

    @Test
    void chunksAndHashesComeBackHoweverTheyAreSplitIntoFrames() throws IOException {
        for (int seed = 0; seed < 16; seed++) {
            List<byte[]> chunks = chunks(seed, 1 + 5 * seed, 16 << 10);
            byte[] pack = pack(chunks, 1 + seed);
            assertThat(unpack(pack)).containsExactlyElementsOf(chunks);
            assertThat(PackTable.read(new ArrayBlob(pack)).readHashes(new ArrayBlob(pack)))
                    .isEqualTo(Data.random(0, 32 * chunks.size()));
        }
        List<byte[]> most = chunks(1, PackTable.MAX_CHUNKS, 3);
        assertThat(Data.join(unpack(pack(most, PackTable.MAX_CHUNKS / PackTable.MAX_FRAMES))))
                .isEqualTo(Data.join(most));
    }

    @Test
    void hasTheDocumentedLayout() throws IOException {
        byte[] frame = ZstdFrames.frameOf(Data.hex("0a 0b 0c"));
        byte[] pack = Data.join(
                frame,
                new byte[64],
                Data.hex(
                        "0001 0002" + "%08x 00000002".formatted(frame.length) + "00000002 00000001 00000001 504c4450"));
        assertThat(unpack(pack)).containsExactly(Data.hex("0a"), Data.hex("0b 0c"));

        PackTable table = PackTable.read(new ArrayBlob(pack));
        table.check(new Run(0, 0, 2, 3, 1));
        assertThatThrownBy(() -> table.check(new Run(0, 0, 2, 2, 1))).isInstanceOf(FormatException.class);
        assertThatThrownBy(() -> table.check(new Run(0, 1, 2, 3, 1))).isInstanceOf(FormatException.class);

        pack[pack.length - 5] = 2;
        assertThat(catchThrowableOfType(FormatException.class, () -> unpack(pack))
                        .reason())
                .isEqualTo(FormatException.Reason.UNSUPPORTED);
    }

    @Test
    void everyTruncationIsRefusedAndNoChangedBitGivesOtherChunks() throws IOException {
        List<byte[]> chunks = chunks(1, 7, 60);
        byte[] pack = pack(chunks, 3);
        for (int size = 0; size < pack.length; size++) {
            byte[] head = Arrays.copyOf(pack, size);
            byte[] tail = Arrays.copyOfRange(pack, pack.length - size, pack.length);
            assertThatThrownBy(() -> unpack(head)).isInstanceOf(FormatException.class);
            assertThatThrownBy(() -> unpack(tail)).isInstanceOf(FormatException.class);
        }
        for (int bit = 0; bit < 8 * pack.length; bit++) {
            byte[] changed = pack.clone();
            changed[bit / 8] ^= (byte) (1 << (bit % 8));
            try {
                assertThat(unpack(changed)).containsExactlyElementsOf(chunks);
            } catch (FormatException e) {
                assertThat(e).hasMessageStartingWith("a pack");
            }
        }
    }
}
