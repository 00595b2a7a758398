package io.pleat.savestream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.pleat.core.Format;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.testing.Data;
import io.pleat.core.testing.FormatContract;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class SavestreamFormatTest extends FormatContract {
    @Override
    protected Format format() {
        return new SavestreamFormat();
    }

    @Override
    protected byte[] sample(long seed, int size) {
        return Data.join(States.series(seed, 3, size / 3));
    }

    @Test
    void inspectListsEachFrame() throws IOException {
        Report report = inspect(Data.fixture("plain.savestream"));

        assertThat(report.fact("states")).isEqualTo(4L);
        assertThat(report.fact("unique_blocks")).isEqualTo(38L);
        assertThat(report.parts()).extracting(frame -> frame.get(3).value()).containsExactly(31L, 2L, 5L, 0L);
        assertThat(report.parts().stream()
                        .mapToLong(frame -> (Long) frame.get(2).value())
                        .sum())
                .isEqualTo(report.packedBytes() - 1);
    }

    @Test
    void compressRefusesWhatItWouldNotGiveBackTheSame() throws IOException {
        byte[] compressed = Zstd.compress(Data.fixture("plain-0.bin"));

        assertThatThrownBy(() -> compress(Data.stream(compressed), Options.DEFAULT))
                .hasMessageContaining("zstd");
    }
}
