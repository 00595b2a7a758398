package io.pleat.dedup.internal.packs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pleat.core.FormatException;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.core.store.BlobId;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManifestTest {
    private static Manifest manifest(long seed, int packs, int runs) {
        SplittableRandom random = new SplittableRandom(seed);
        return new Manifest(
                Stream.generate(() -> new BlobId(random.nextLong(), random.nextLong(), random.nextLong(1, 1L << 40)))
                        .limit(packs)
                        .toList(),
                Stream.generate(() -> new Run(
                                random.nextInt(packs),
                                random.nextInt(8192),
                                random.nextInt(1, 8193),
                                random.nextInt(1, 1 << 25),
                                random.nextInt(1, 1 << 20)))
                        .limit(runs)
                        .toList());
    }

    private static Manifest read(byte[] bytes, long plainBytes) throws IOException {
        return Manifest.read(new ArrayBlob(bytes), plainBytes);
    }

    @Test
    void comesBackAsItWasWrittenUpToItsLimits() throws IOException {
        for (int seed = 0; seed <= 15; seed++) {
            Manifest manifest = manifest(seed, Math.min(Manifest.MAX_PACKS, 1 << seed), 1 << seed);
            assertThat(read(manifest.toBytes(), manifest.plainBytes())).isEqualTo(manifest);
        }
    }

    @Test
    void hasTheDocumentedLayout() throws IOException {
        byte[] body =
                Data.hex("0000000000000001 0000000000000002 0000000000000003" + "0000 0004 0005 00000006 00000007");
        byte[] bytes = Data.join(Data.hex("504c444d 00000001 00000001 00000001"), ZstdFrames.frameOf(body));
        assertThat(read(bytes, 42))
                .isEqualTo(new Manifest(List.of(new BlobId(1, 2, 3)), List.of(new Run(0, 4, 5, 6, 7))));

        bytes[7] = 2;
        assertThat(catchThrowableOfType(FormatException.class, () -> read(bytes, 42))
                        .reason())
                .isEqualTo(FormatException.Reason.UNSUPPORTED);
    }

    @Test
    void everyTruncationIsRefusedAndNoChangedBitGivesOtherRuns() throws IOException {
        Manifest manifest = manifest(1, 3, 20);
        byte[] bytes = manifest.toBytes();
        for (int size = 0; size < bytes.length; size++) {
            byte[] cut = Arrays.copyOf(bytes, size);
            assertThatThrownBy(() -> read(cut, manifest.plainBytes())).isInstanceOf(FormatException.class);
        }
        for (int bit = 0; bit < 8 * bytes.length; bit++) {
            byte[] changed = bytes.clone();
            changed[bit / 8] ^= (byte) (1 << (bit % 8));
            try {
                assertThat(read(changed, manifest.plainBytes())).isEqualTo(manifest);
            } catch (FormatException e) {
                assertThat(e).hasMessageStartingWith("a manifest ");
            }
        }
    }

    @Test
    void runsMustBeInRangeAndAddUpToTheSegment() {
        for (Run run : List.of(
                new Run(1, 0, 1, 10, 1),
                new Run(0, 0, 0, 10, 1),
                new Run(0, PackTable.MAX_CHUNKS, 1, 10, 1),
                new Run(0, 0, 1, -10, -1),
                new Run(0, 0, 1, 9, 1),
                new Run(0, 0, 1, 10, 2))) {
            byte[] bytes = new Manifest(List.of(new BlobId(1, 2, 3)), List.of(run)).toBytes();
            assertThatThrownBy(() -> read(bytes, 10)).as("%s", run).isInstanceOf(FormatException.class);
        }
    }
}
