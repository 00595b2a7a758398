package io.pleat.savestream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStream;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AppendTest {
    private final List<byte[]> states = States.series(7, 18, 900);
    private Path path;

    @BeforeEach
    void nameTheFile(@TempDir Path folder) {
        path = folder.resolve("series");
    }

    private void append(List<byte[]> more, SavestreamOptions options) throws IOException {
        try (Workspace workspace = new Workspace();
                SavestreamWriter writer = SavestreamWriter.append(path, options, workspace)) {
            writer.add(Data.stream(Data.join(more)));
            writer.finish();
        }
    }

    private Object identity() throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    }

    private byte[] unwrapped() throws IOException {
        try (InputStream in = new ZstdInputStream(Files.newInputStream(path))) {
            return in.readAllBytes();
        }
    }

    @Test
    void appendingInPlaceGivesWhatEncodingAllWould() throws IOException {
        for (SavestreamOptions options : List.of(States.BARE, SavestreamOptions.DEFAULT)) {
            Files.write(path, States.encode(List.of(), options));
            Object identity = identity();
            for (byte[] state : states) {
                append(List.of(state), options);
            }

            assertThat(options.bare() ? Files.readAllBytes(path) : unwrapped())
                    .isEqualTo(States.encode(states, States.BARE));
            assertThat(identity()).isEqualTo(identity);
        }
    }

    @Test
    void otherProgramsFilesAreRewrittenOnlyWhenTheirCountHasNoRoom() throws IOException {
        List<byte[]> many = Collections.nCopies(17, Data.fixture("plain-0.bin"));
        Files.write(path, States.encode(many.subList(0, 3), States.PLAIN));
        Object identity = identity();

        append(many.subList(3, 15), States.PLAIN);
        assertThat(identity()).isEqualTo(identity);
        assertThat(path).hasBinaryContent(States.encode(many.subList(0, 15), States.PLAIN));
        append(many.subList(15, 17), States.PLAIN);
        assertThat(States.decode(Files.readAllBytes(path))).containsExactlyElementsOf(many);

        Files.write(path, Zstd.compress(States.encode(states.subList(0, 2), States.BARE)));
        append(states.subList(2, 3), States.BARE);
        identity = identity();
        append(states.subList(3, 18), States.BARE);
        assertThat(identity()).isEqualTo(identity);
        assertThat(unwrapped()).isEqualTo(States.encode(states, States.BARE));
        assertThat(path.getParent().toFile().list()).containsExactly("series");
    }

    @Test
    void aRefusedAppendChangesNothing() throws IOException {
        byte[] dialect = Data.fixture("plain.js-dialect.savestream");
        Files.write(path, dialect);
        assertThatThrownBy(() -> append(states, States.BARE)).hasMessageContaining("JavaScript dialect");
        assertThat(path).hasBinaryContent(dialect);

        Files.write(path, Data.fixture("plain.savestream"));
        assertThatThrownBy(() -> append(List.of(states.get(0), new byte[20]), States.BARE))
                .hasMessageContaining("state 1");
        assertThat(path).hasBinaryContent(Data.fixture("plain.savestream"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFullDiskLeavesTheFileAsItWas(boolean bare) throws IOException {
        SavestreamOptions options = SavestreamOptions.DEFAULT.withBare(bare);
        byte[] before = States.encode(states.subList(0, 2), options);
        Files.write(path, before);
        try (Workspace workspace = new Workspace();
                CrashingChannel file = new CrashingChannel(path)) {
            file.capacity = before.length + 10L;
            AppendTarget target = new AppendTarget(file, Level.FAST, workspace);
            try (SavestreamWriter writer =
                    SavestreamWriter.onto(target, options, new FileAppend(target, path, file, file), workspace)) {
                writer.add(Data.stream(states.get(2)));
                assertThatThrownBy(writer::finish).hasMessageContaining("No space");
            }
        }
        assertThat(path).hasBinaryContent(before);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCrashAtAnyByteLeavesAllTheNewStatesOrNone(boolean zstd) throws IOException {
        SavestreamOptions options = SavestreamOptions.DEFAULT.withBare(!zstd);
        byte[] before = States.encode(states.subList(0, 2), options);
        Files.write(path, before);
        List<byte[]> crashes;
        try (Workspace workspace = new Workspace();
                CrashingChannel file = new CrashingChannel(path)) {
            AppendTarget target = new AppendTarget(file, Level.FAST, workspace);
            try (SavestreamWriter writer =
                    SavestreamWriter.onto(target, options, new FileAppend(target, path, file, file), workspace)) {
                writer.add(Data.stream(Data.join(states.subList(2, 4))));
                writer.finish();
            }
            crashes = file.images();
        }

        Set<Integer> lengths = new HashSet<>();
        for (int i = 0; i < crashes.size(); i++) {
            List<byte[]> survivors = new ArrayList<>(States.decode(crashes.get(i)));
            lengths.add(survivors.size());
            assertThat(survivors).containsExactlyElementsOf(states.subList(0, survivors.size()));
            if (i % 50 == 0 || i < 12 || i > crashes.size() - 5) {
                Files.write(path, crashes.get(i));
                append(states.subList(9, 10), options);
                survivors.add(states.get(9));
                assertThat(zstd ? unwrapped() : Files.readAllBytes(path))
                        .isEqualTo(States.encode(survivors, States.BARE));
            }
        }
        assertThat(lengths).containsExactlyInAnyOrder(2, 4);
    }
}
