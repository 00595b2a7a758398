package io.pleat.spritefs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.FormatException;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that have been joined, cut between records or added to give everything, or say so. */
class JoinedStreamsTest {
    private static final int END_MARK_BYTES = 37;

    private final Workspace workspace = new Workspace();
    private final SpritefsFormat format = new SpritefsFormat();
    private byte[] a;
    private byte[] b;

    @BeforeEach
    void readSamples() throws IOException {
        a = Data.fixture("sample.fwd");
        b = Data.fixture("sample.bwd");
    }

    @Test
    void joinedPackedStreamsGiveEverything() throws IOException {
        byte[] joined = join(pack(a), pack(pack(b)));
        byte[] originals = join(a, pack(b));
        assertThat(unpack(joined)).isEqualTo(originals);
        assertThat(format.inspect(Data.stream(joined), workspace).plainBytes()).isEqualTo(originals.length);
        assertThat(records(joined)).isEqualTo(records(a) + records(b));
    }

    @Test
    void nothingElseMayFollowAPackedStream() throws IOException {
        for (byte[] tail : List.of(b, new byte[] {']'}, new byte[] {'S'}, new byte[512])) {
            assertThatThrownBy(() -> unpack(join(pack(a), tail))).isInstanceOf(FormatException.class);
        }
        assertThatThrownBy(() -> records(join(pack(a), new byte[] {']'}))).isInstanceOf(FormatException.class);
    }

    @Test
    void aPackedStreamThatIsCutBetweenRecordsSaysSo() throws IOException {
        byte[] whole = pack(a);
        byte[] cut = Arrays.copyOf(whole, whole.length - END_MARK_BYTES);
        assertThatThrownBy(() -> records(cut)).hasMessageContaining("no end mark");
        assertThat(format.inspect(Data.stream(cut), workspace).damage()).contains("no end mark");
    }

    @Test
    void whatFollowsADurableStreamIsRefusedByAReaderAndSetAsideByAWriter(@TempDir Path folder) throws IOException {
        try (Repository repository = Repository.create(folder, List.of(), null, workspace)) {
            repository.begin("main", "").commit(new Person("a", "", 1), "work", List.of());
        }
        byte[] durable = Files.readAllBytes(folder.resolve("forward.stream"));
        assertThatThrownBy(() -> records(join(durable, durable))).isInstanceOf(FormatException.class);
        assertThatThrownBy(() -> records(join(pack(a), durable))).isInstanceOf(FormatException.class);

        Files.write(folder.resolve("forward.stream"), join(durable, durable));
        try (Repository repository = Repository.open(folder, null, workspace)) {
            assertThat(repository.tornTails())
                    .singleElement()
                    .satisfies(tail -> assertThat(tail).hasBinaryContent(durable));
        }
    }

    private byte[] pack(byte[] plain) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        format.compress(Data.stream(plain), out, Options.DEFAULT, workspace);
        return out.toByteArray();
    }

    private byte[] unpack(byte[] packed) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        format.decompress(Data.stream(packed), out, workspace);
        return out.toByteArray();
    }

    private long records(byte[] stream) throws IOException {
        long last = 0;
        try (RecordReader reader = new RecordReader(Data.stream(stream), StreamKind.FORWARD, null, workspace)) {
            for (SpriteRecord record; (record = reader.next()) != null; ) {
                last = Math.max(last, record.lsn());
            }
        }
        return last;
    }

    private static byte[] join(byte[] first, byte[] second) {
        return Data.join(List.of(first, second));
    }
}
