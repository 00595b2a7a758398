package io.pleat.dedup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DedupOutputStreamTest {
    @Test
    void fixedBlocksGiveTheGoWritersBytes() throws IOException {
        assertThat(Dedups.stream(Data.fixture("exact.bin"), new DedupOptions(true, 1024, 2 * 1024)))
                .isEqualTo(Data.fixture("exact.dedup"));
        assertThat(Dedups.stream(new byte[0], new DedupOptions(true, 1024, 4 * 1024)))
                .isEqualTo(Data.fixture("empty.dedup"));
    }

    @Test
    void anyOptionsAndSplitsComeBack() throws IOException {
        for (int seed = 0; seed < 40; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            DedupOptions options = new DedupOptions(
                    seed % 3 == 0,
                    512 + random.nextInt(1 << random.nextInt(21)),
                    1 + random.nextInt(1 << random.nextInt(23)));
            byte[] plain = Data.mixed(seed, random.nextInt(3 << 20));
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (DedupOutputStream out = DedupOutputStream.stream(packed, options, new Workspace())) {
                for (int at = 0, count; at < plain.length; at += count) {
                    count = Math.min(plain.length - at, random.nextInt(seed % 4 == 0 ? 200 : 1 << 20));
                    out.write(plain, at, count);
                    out.split();
                }
            }
            assertThat(new DedupInputStream(Data.stream(packed.toByteArray()), new Workspace()).readAllBytes())
                    .as("seed %d", seed)
                    .isEqualTo(plain);
        }
    }

    @Test
    void chunksTileTheInputWithTrueHashesAndNoveltyWithinReach() throws Exception {
        byte[] plain = Data.mixed(3, 3 << 20);
        DedupOptions options = new DedupOptions(false, 1024, 50_000);
        Map<String, Integer> lastSeen = new HashMap<>();
        long offset = 0;
        int number = 0;
        for (Chunk chunk : Dedups.chunks(options, plain)) {
            byte[] bytes = Arrays.copyOfRange(plain, (int) offset, (int) offset + chunk.length());
            Integer earlier = lastSeen.put(chunk.sha256(), ++number);
            assertThat(chunk)
                    .isEqualTo(new Chunk(
                            offset,
                            bytes.length,
                            HexFormat.of()
                                    .formatHex(
                                            MessageDigest.getInstance("SHA-256").digest(bytes)),
                            earlier == null || number - earlier > options.reachEntries()));
            offset += chunk.length();
            assertThat(chunk.length()).isBetween(offset == plain.length ? 1 : 128, 1024);
        }
        assertThat(offset).isEqualTo(plain.length);
        assertThat(lastSeen.size()).isLessThan(number);
    }

    @Test
    void aShiftedRepeatIsFoundAtTheFullReach() throws IOException {
        byte[] first = Data.random(1, 200_000);
        byte[] plain = Data.join(first, Data.random(2, (2 << 20) - first.length - 1), first);

        assertThat(Dedups.stream(plain, new DedupOptions(false, 16 << 10, 2 << 20)).length)
                .isLessThan(plain.length - 180_000);
        assertThat(DedupOptions.DEFAULT.reachEntries() * 2048L).isEqualTo(256 << 20);
    }

    @Test
    void aSplitLetsFixedBlocksFindAnEqualFile() throws IOException {
        byte[] file = Data.random(1, 5000);

        assertThat(Dedups.chunks(DedupOptions.FIXED, file, new byte[0], file))
                .extracting(chunk -> chunk.length() + (chunk.isNew() ? " new" : ""))
                .containsExactly("4096 new", "904 new", "4096", "904");
    }

    @Test
    void aFailedStreamGetsNoEndMarker() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        InputStream broken = InputStream.nullInputStream();
        broken.close();
        try (DedupOutputStream out = DedupOutputStream.stream(packed, DedupOptions.DEFAULT, new Workspace())) {
            assertThatThrownBy(() -> out.transferFrom(broken)).isInstanceOf(IOException.class);
        }

        assertThatThrownBy(
                        () -> new DedupInputStream(Data.stream(packed.toByteArray()), new Workspace()).readAllBytes())
                .hasMessageContaining("no end marker");
    }
}
