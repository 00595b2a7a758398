package io.pleat.core.internal.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.Inputs;
import io.pleat.core.testing.Compressors;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PackedHeadTest {
    private final byte[] plain = Data.mixed(1, 400_000);

    private static byte[] unwrap(InputStream file, int most) throws IOException {
        try (InputStream in = ZstdEnvelope.unwrap(file, new Workspace())) {
            return in.readNBytes(most);
        }
    }

    @Test
    void anySkippableFramesArePassedAndReplayedAtTheirLength() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 40; round++) {
            List<byte[]> parts = new ArrayList<>();
            for (int n = random.nextInt(5); n > 0; n--) {
                int near = random.nextBoolean() ? (256 << 10) - 20 : 0;
                parts.add(Compressors.skippable(random.nextInt(16), near + random.nextInt(1 << random.nextInt(1, 21))));
            }
            parts.add(Compressors.seekable(plain, 150_000));
            byte[] file = Data.join(parts);
            InputStream in = Data.chopped(file, round, 50_000);

            PackedHead head = PackedHead.read(in);
            byte[] replayed = Inputs.join(head.replay(), in).readAllBytes();

            assertThat(unwrap(Data.stream(head.bytes()), 64)).isEqualTo(Arrays.copyOf(plain, 64));
            assertThat(replayed).hasSameSizeAs(file);
            assertThat(unwrap(Data.stream(replayed), Integer.MAX_VALUE)).isEqualTo(plain);
        }
    }

    @Test
    void aCutInsideOneIsReportedWhereItIs() throws IOException {
        PackedHead head = PackedHead.read(Data.stream(Arrays.copyOf(Compressors.skippable(0, 1 << 20), 500_000)));

        assertThatThrownBy(head::bytes).hasMessageContainingAll("cut short", "at byte 500000");
    }
}
