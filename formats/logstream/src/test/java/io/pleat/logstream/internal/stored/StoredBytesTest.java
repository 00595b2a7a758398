package io.pleat.logstream.internal.stored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.compression.SeekTable;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.Part;
import io.pleat.core.store.Segment;
import io.pleat.core.testing.Data;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** The parsers of rows, notes and frames, given bytes that no checksum of the store's has caught. */
class StoredBytesTest {
    private static final byte[] LOG = Data.join(Data.logLines(1, 40));

    @Test
    void aRowGivesBackItsBytes() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int seed = 0; seed < 200; seed++) {
            byte[] plain = Data.mixed(seed, 1 + random.nextInt(1 << random.nextInt(1, 16)));
            byte[] row = Rows.encode(plain, 0, plain.length);
            assertThat(row.length).isLessThanOrEqualTo(plain.length + 1);
            assertThat(decode(row, plain)).isEqualTo(plain);
        }
    }

    @Test
    void aRowThatIsCutShortIsRefused() {
        for (byte[] plain : List.of(LOG, Arrays.copyOf(LOG, 100))) {
            byte[] row = Rows.encode(plain, 0, plain.length);
            for (int length = 0; length < row.length; length++) {
                byte[] cut = Arrays.copyOf(row, length);
                assertCorrupt(() -> decode(cut, plain));
            }
        }
    }

    @Test
    void aChangedByteInAPackedRowNeverGivesOtherBytes() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        byte[] row = Rows.encode(LOG, 0, LOG.length);
        assertThat(row.length).isLessThan(LOG.length / 2);
        for (int at = 0; at < row.length; at++) {
            try {
                assertThat(decode(changed(row, at, random), LOG)).isEqualTo(LOG);
            } catch (FormatException e) {
                assertThat(e.reason()).isEqualTo(Reason.CORRUPT);
            }
        }
    }

    @Test
    void aNoteGivesBackItsFramesAndAnyCutOrChangeIsRefused() throws IOException {
        SplittableRandom random = new SplittableRandom(3);
        for (int count = 1; count < 10; count++) {
            List<Frame> frames = new ArrayList<>();
            List<FrameIndex.Entry> entries = new ArrayList<>();
            SeekTable table = new SeekTable();
            int filters = 0;
            for (int i = 0; i < count; i++) {
                int size = 1 + random.nextInt(Frame.MAX_BYTES);
                entries.add(new FrameIndex.Entry(500, size, 1, i % 2 * 40));
                frames.add(new Frame(
                        1000 + table.plainSize(),
                        size,
                        10 + i,
                        1,
                        500L * i,
                        500,
                        500L * count + 8 + filters,
                        i % 2 * 40));
                table.add(500, size);
                filters += i % 2 * 40;
            }
            table.add(8L + filters, 0);
            Blob blob = new ArrayBlob(new byte[500 * count + 8 + filters + table.toBytes().length]);
            Function<byte[], Part> segment = note -> new Part(
                    1000,
                    table.plainSize(),
                    10,
                    frames.size(),
                    blob,
                    new Segment(new BlobId(0, 0, blob.size()), table.plainSize(), frames.size(), note));
            byte[] note = FrameIndex.toNote(entries);
            assertThat(FrameIndex.read(segment.apply(note))).isEqualTo(frames);
            for (int at = 0; at < note.length; at++) {
                for (byte[] bad : List.of(Arrays.copyOf(note, at), changed(note, at, random))) {
                    assertCorrupt(() -> FrameIndex.read(segment.apply(bad)));
                }
            }
        }
    }

    @Test
    void aFilterOfAnySizeAdmitsEveryTextOfItsFrame() {
        SplittableRandom random = new SplittableRandom(5);
        GramFilter.Collector collector = new GramFilter.Collector();
        for (int seed = 0; seed < 40; seed++) {
            byte[] frame = Data.mixed(seed, 20 + random.nextInt(3000));
            int cut = random.nextInt(frame.length);
            collector.add(frame, 0, cut);
            collector.add(frame, cut, frame.length);
            GramFilter filter = new GramFilter(GramFilter.bitsOf(collector.finish(), 1 + random.nextInt(4000)));
            for (int at = 0; at < frame.length - 10; at++) {
                assertThat(filter.mayHave(Arrays.copyOfRange(frame, at, at + 1 + random.nextInt(10))))
                        .isTrue();
            }
        }
    }

    /** Stores hold these bits, so they can never change. */
    @Test
    void aFilterHasTheDocumentedBits() {
        GramFilter.Collector collector = new GramFilter.Collector();
        collector.add(Data.hex("41 62 37 ff 0a"), 0, 5);
        assertThat(GramFilter.bitsOf(collector.finish(), 16)).isEqualTo(Data.hex("02210200000000020280020001040000"));
    }

    @Test
    void linesAreFoundAtEveryAlignment() {
        SplittableRandom random = new SplittableRandom(4);
        for (int round = 0; round < 5000; round++) {
            byte[] bytes = new byte[40];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = (byte) (random.nextInt(12) == 0 ? '\n' : '\n' ^ (1 << random.nextInt(8)));
            }
            int from = random.nextInt(bytes.length);
            int to = random.nextInt(from, bytes.length + 1);
            int[] found =
                    IntStream.range(from, to).filter(i -> bytes[i] == '\n').toArray();
            assertThat(Lines.count(bytes, from, to)).isEqualTo(found.length);
            assertThat(Lines.end(bytes, from, to)).isEqualTo(found.length == 0 ? to : found[0]);
            assertThat(Lines.start(bytes, from, to)).isEqualTo(found.length == 0 ? from : found[found.length - 1] + 1);
        }
    }

    private static byte[] decode(byte[] row, byte[] plain) throws IOException {
        byte[] into = new byte[plain.length];
        Rows.decode(
                new Part(0, plain.length, 0, Lines.count(plain, 0, plain.length), new ArrayBlob(row), null), into, 0);
        return into;
    }

    private static byte[] changed(byte[] bytes, int at, SplittableRandom random) {
        byte[] copy = bytes.clone();
        copy[at] ^= (byte) random.nextInt(1, 256);
        return copy;
    }

    private static void assertCorrupt(ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        FormatException.class, e -> assertThat(e.reason()).isEqualTo(Reason.CORRUPT));
    }

    private static final class ArrayBlob implements Blob {
        private final byte[] bytes;

        ArrayBlob(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public long size() {
            return bytes.length;
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) {
            System.arraycopy(bytes, (int) position, into, offset, length);
        }

        @Override
        public InputStream open(long position, long length) {
            return new ByteArrayInputStream(bytes, (int) position, (int) length);
        }
    }
}
