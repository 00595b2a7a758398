package io.pleat.savestream.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.store.BlobId;
import io.pleat.core.testing.Data;
import io.pleat.savestream.internal.states.Frame;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** In a blob, zstd's checksum keeps changed bytes from this parser, so they are given to it here. */
class ManifestTest {
    private static final BlobId HOLDER = new BlobId(1, 2, 1 << 20);

    private static Allowance memory() {
        return new Allowance(new Workspace(), "runs");
    }

    private static long[] ids(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long[] ids = new long[256 * random.nextInt(3)];
        for (int at = 0; at < ids.length; ) {
            long id = random.nextInt(4) == 0 ? 0 : random.nextLong(1L << random.nextInt(1, 60));
            int step = random.nextInt(2);
            for (int left = 1 << random.nextInt(6); left > 0 && at < ids.length; left--, id += step) {
                ids[at++] = id;
            }
        }
        return ids;
    }

    private static byte[] manifest(long seed) throws IOException {
        Frame frame = new Frame();
        frame.header = Data.random(seed, 16);
        frame.checksum = seed;
        frame.gaps = seed % 2 == 0 ? null : new TreeMap<>(Map.of(seed, Data.random(seed, 9)));
        BlockRuns runs = new BlockRuns(memory());
        for (long id : ids(seed)) {
            runs.add(id);
        }
        List<BlockGroup> groups = List.of(
                new BlockGroup(new BlobId(3, 4, 500), 100, 400, 1, 30), new BlockGroup(HOLDER, 0, 9, 31 + seed, 1));
        Manifest manifest = new Manifest(frame, Data.random(seed, 40), groups, runs);
        assertThat(manifest.mostBytes()).isGreaterThanOrEqualTo(manifest.toBytes().length);
        return manifest.toBytes();
    }

    @Test
    void givesBackEveryIdAndTheSameBytes() throws IOException {
        for (int seed = 0; seed < 300; seed++) {
            Manifest read = Manifest.parse(manifest(seed), HOLDER, memory());
            long[] ids = new long[read.runs().blocks()];
            Arrays.setAll(ids, block -> read.runs().idAt(read.runs().runOf(block), block));

            assertThat(ids).isEqualTo(ids(seed));
            assertThat(read.toBytes()).isEqualTo(manifest(seed));
        }
    }

    @Test
    void anyCutIsDamageAndAChangedByteIsNothingWorse() throws IOException {
        for (int seed = 0; seed < 10; seed++) {
            byte[] bytes = manifest(seed);
            SplittableRandom random = new SplittableRandom(seed);
            for (int at = 0; at < bytes.length; at++) {
                byte[] changed = bytes.clone();
                changed[at] = (byte) random.nextInt();

                assertThat(reasonOf(Arrays.copyOf(bytes, at))).isEqualTo(FormatException.Reason.DATA_LOSS);
                assertThat(reasonOf(changed)).isIn(null, FormatException.Reason.DATA_LOSS);
            }
        }
    }

    private static FormatException.Reason reasonOf(byte[] manifest) throws IOException {
        try {
            Manifest.parse(manifest, HOLDER, memory());
            return null;
        } catch (FormatException e) {
            return e.reason();
        }
    }
}
