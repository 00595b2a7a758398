package io.pleat.parcode;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.internal.XxHash64;
import java.util.SplittableRandom;
import net.jpountz.xxhash.XXHashFactory;
import org.junit.jupiter.api.Test;

class KeyHashTest {
    @Test
    void equalsLz4JavasWholeAndInPieces() {
        SplittableRandom random = new SplittableRandom(1);
        byte[] bytes = new byte[400];
        random.nextBytes(bytes);
        for (int length = 0; length < 300; length++) {
            int from = random.nextInt(100);
            long expected = XXHashFactory.safeInstance().hash64().hash(bytes, from, length, 0);
            XxHash64 pieces = new XxHash64();
            for (int done = 0, count; done < length; done += count) {
                count = Math.min(length - done, random.nextInt(70));
                pieces.update(bytes, from + done, count);
            }

            assertThat(XxHash64.of(bytes, from, length)).isEqualTo(expected);
            assertThat(pieces.digest()).isEqualTo(expected);
        }
    }
}
