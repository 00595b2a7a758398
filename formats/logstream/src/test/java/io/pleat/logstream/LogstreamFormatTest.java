package io.pleat.logstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.routing.Router;
import io.pleat.core.testing.Data;
import io.pleat.core.testing.FormatContract;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogstreamFormatTest extends FormatContract {
    @Override
    protected Format format() {
        return new LogstreamFormat();
    }

    @Override
    protected byte[] sample(long seed, int size) {
        return Data.mixed(seed, size);
    }

    @Override
    protected boolean detectsEveryCut() {
        return false;
    }

    @ParameterizedTest
    @CsvSource({
        "app.ez, app.log, 1",
        "app.breaks.ez, app.log, 1",
        "app.nomagic.ez, app.log, 1",
        "app.version1.ez, app.log, 1",
        "app.window1k.ez, app.log, 1",
        "app-twice.padded.ez, app.log, 2",
        "shapes.ez, shapes.bin, 1"
    })
    void readsWhatTheGoWriterWrote(String packedName, String plainName, int times) throws IOException {
        byte[] packed = Data.fixture(packedName);
        byte[] plain = Data.join(Collections.nCopies(times, Data.fixture(plainName)));

        assertThat(decompress(Data.stream(packed))).isEqualTo(plain);
        assertThat(decompress(Data.chopped(packed, 0, 1))).isEqualTo(plain);
        assertThat(inspect(packed).plainBytes()).isEqualTo(plain.length);
        assertThat(inspect(packed).fact("segments")).isEqualTo((long) times);
        assertThat(new Router(List.of(format().info())).forPacked("", packed).name())
                .isEqualTo("logstream");
        if (!packedName.contains("version1")) {
            assertThat(StrictReader.decode(packed)).as("the tests' own reader").isEqualTo(plain);
        }
    }

    @Test
    void inspectCountsElementsAndPlacesSegments() throws IOException {
        Report report = inspect(
                Data.hex("80 10 0a 02 61 62 85 ff 01 80 1f 00 00 00  80 02 65 61 7a 79 80 08 01 80 10 0c 03 63"));

        assertThat(report.facts())
                .extracting(fact -> fact.name() + "=" + fact.value())
                .containsExactly(
                        "window=4096",
                        "segments=2",
                        "literals=1",
                        "literal_bytes=3",
                        "copies=1",
                        "copy_bytes=5",
                        "padding_bytes=3",
                        "breaks=1");
        assertThat(report.parts().get(1)).extracting(Report.Fact::value).containsExactly(1L, 14L, 7L, 4096L);
        assertThat(report.damage()).contains("cut short").contains("byte 26");
    }

    @Test
    void aZstdFileJoinedToABareLogNeverPassesForItsElements() throws IOException {
        byte[] first = compress(Data.stream(sample(1, 3000)), Options.DEFAULT);
        for (int size = 0; size < 900; size++) {
            ByteArrayOutputStream joined = new ByteArrayOutputStream();
            joined.write(first);
            try (OutputStream second = ZstdEnvelope.wrap(joined, Level.FAST, new Workspace())) {
                second.write(compress(Data.stream(Data.mixed(size, size)), Options.DEFAULT));
            }

            assertThatThrownBy(() -> decompress(Data.stream(joined.toByteArray())))
                    .as("%d bytes", size)
                    .isInstanceOf(FormatException.class);
        }
    }
}
