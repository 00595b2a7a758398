package io.pleat.core.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.github.luben.zstd.Zstd;
import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Level;
import io.pleat.core.LimitException;
import io.pleat.core.MemoryPool;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.internal.routing.Router;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** What every format must do. A format's test extends this and supplies inputs. */
public abstract class FormatContract {
    protected abstract Format format();

    /** A valid input of roughly this size. */
    protected abstract byte[] sample(long seed, int size);

    /** Whether every cut of a packed stream shows. Without an end mark it need not. */
    protected boolean detectsEveryCut() {
        return true;
    }

    /** The least that it takes. */
    protected byte[] emptySample() {
        return new byte[0];
    }

    protected final byte[] compress(InputStream plain, Options options) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace()) {
            format().compress(plain, packed, options, workspace);
        }
        return packed.toByteArray();
    }

    protected final byte[] decompress(InputStream packed) throws IOException {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace()) {
            format().decompress(packed, plain, workspace);
        }
        return plain.toByteArray();
    }

    protected final Report inspect(byte[] packed) throws IOException {
        try (Workspace workspace = new Workspace()) {
            return format().inspect(Data.stream(packed), workspace);
        }
    }

    @Test
    void restoresWhatItPackedHoweverReadsAreSplit() throws IOException {
        for (int seed = 0; seed < 24; seed++) {
            Options options = new Options(seed % 4 == 3 ? Level.BEST : Level.FAST, seed % 3 != 0);
            byte[] plain = sample(seed, seed < 2 ? 3_000_000 : 1 << (seed * 3 / 4));
            int most = plain.length < 20_000 ? 1 + seed % 3 : 5000;

            byte[] packed = compress(Data.stream(plain), options);

            assertThat(compress(Data.chopped(plain, seed, most), options))
                    .as("seed %d", seed)
                    .isEqualTo(packed);
            assertThat(decompress(Data.chopped(packed, seed, most)))
                    .as("seed %d", seed)
                    .isEqualTo(plain);
            Report report = inspect(packed);
            assertThat(report.packedBytes()).isEqualTo(packed.length);
            assertThat(report.plainBytes()).isEqualTo(plain.length);
            assertThat(report.damage()).isEmpty();
        }
    }

    @Test
    void restoresEmptyInput() throws IOException {
        assertThat(decompress(Data.stream(compress(Data.stream(emptySample()), Options.DEFAULT))))
                .isEqualTo(emptySample());
    }

    @Test
    void refusesToUnpackNothing() {
        assertThat(catchThrowableOfType(FormatException.class, () -> decompress(InputStream.nullInputStream()))
                        .reason())
                .isEqualTo(Reason.EMPTY_INPUT);
    }

    @Test
    void isRecognisedFromItsOutput() throws IOException {
        Router router = new Router(List.of(format().info()));
        for (boolean bare : new boolean[] {true, false}) {
            for (byte[] plain : List.of(sample(1, 2000), emptySample())) {
                assertThat(router.forPacked("", compress(Data.stream(plain), new Options(Level.FAST, bare))))
                        .isEqualTo(format().info());
            }
        }
    }

    @Test
    void readsItselfInsideAnyZstd() throws IOException {
        byte[] plain = sample(2, 50_000);
        byte[] bare = compress(Data.stream(plain), new Options(Level.FAST, true));

        assertThat(decompress(Data.stream(Zstd.compress(bare, 9)))).isEqualTo(plain);
    }

    @Test
    void givesOnlyTrueBytesWhenCutAnywhere() throws IOException {
        byte[] plain = sample(3, 1500);
        byte[] packed = compress(Data.stream(plain), new Options(Level.FAST, true));
        for (int cut = 0; cut < packed.length; cut++) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (Workspace workspace = new Workspace()) {
                format().decompress(new ByteArrayInputStream(packed, 0, cut), out, workspace);
                assertThat(detectsEveryCut())
                        .as("a cut at %d went unnoticed", cut)
                        .isFalse();
            } catch (FormatException e) {
                assertThat(e.offset().orElseThrow()).as("cut at %d", cut).isBetween(0L, (long) cut);
            }
            assertThat(Data.startsWith(plain, out.toByteArray()))
                    .as("cut at %d", cut)
                    .isTrue();
        }
    }

    @Test
    void meetsChangedBytesWithAResultOrAFormatError() throws IOException {
        byte[] packed = compress(Data.stream(sample(4, 1500)), new Options(Level.FAST, true));
        SplittableRandom random = new SplittableRandom(4);
        int refused = 0;
        for (int round = 0; round < 2000; round++) {
            byte[] changed = packed.clone();
            for (int n = random.nextInt(3); n >= 0; n--) {
                changed[random.nextInt(round % 4 == 0 ? 32 : changed.length)] ^= (byte) random.nextInt(1, 256);
            }
            try (Workspace workspace = new Workspace(new MemoryPool(64 << 20))) {
                format().inspect(Data.stream(changed), workspace);
                format().decompress(Data.stream(changed), OutputStream.nullOutputStream(), workspace);
            } catch (FormatException e) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void givesAllOfJoinedFilesOrAnError() throws IOException {
        byte[] first = sample(6, 3000);
        for (int variant = 0; variant < 8; variant++) {
            byte[] second = variant < 4 ? first : sample(7, 500);
            byte[] joined = Data.join(pack(first, variant % 2 == 0), pack(second, variant % 4 < 2));
            try {
                assertThat(decompress(Data.stream(joined)))
                        .as("variant %d", variant)
                        .isEqualTo(Data.join(first, second));
            } catch (FormatException e) {
                assertThat(e.offset()).isPresent();
            }
        }
    }

    @Test
    void neverPassesOverTrailingBytes() throws IOException {
        for (boolean wrapped : new boolean[] {false, true}) {
            for (String trailing : List.of("]", "\n", "some more text")) {
                byte[] longer = Data.join(pack(sample(6, 3000), wrapped), trailing.getBytes(UTF_8));

                assertThatThrownBy(() -> decompress(Data.stream(longer)))
                        .as("%s, wrapped %s", trailing, wrapped)
                        .isInstanceOf(FormatException.class);
            }
        }
    }

    private byte[] pack(byte[] plain, boolean wrapped) throws IOException {
        byte[] bare = compress(Data.stream(plain), new Options(Level.FAST, true));
        return wrapped ? Compressors.seekable(bare, 1000) : bare;
    }

    @Test
    void refusesToWorkWithoutMemory() throws IOException {
        byte[] plain = sample(5, 200_000);
        byte[] packed = compress(Data.stream(plain), Options.DEFAULT);
        OutputStream nowhere = OutputStream.nullOutputStream();
        try (Workspace workspace = new Workspace(new MemoryPool(1000))) {
            assertThatThrownBy(() -> format().compress(Data.stream(plain), nowhere, Options.DEFAULT, workspace))
                    .isInstanceOf(LimitException.class);
            assertThatThrownBy(() -> format().decompress(Data.stream(packed), nowhere, workspace))
                    .isInstanceOf(LimitException.class)
                    .hasMessageContaining("1000 allowed");
        }
    }
}
