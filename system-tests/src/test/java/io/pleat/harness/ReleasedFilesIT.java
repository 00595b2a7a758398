package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.Workspace;
import io.pleat.spritefs.Body;
import io.pleat.spritefs.DurableStream;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.StreamKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that releases wrote, which must open for ever. Each {@code NAME.EXTENSION} holds the file {@code plain/NAME}.
 */
class ReleasedFilesIT {
    private static final Path RELEASE = Node.ROOT.resolve("system-tests/src/test/released/0.1.0");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "log.ez",
                "log.segments.ez",
                "states.savestream",
                "states.savestream.zst",
                "appended.savestream.zst",
                "blocks.dedup",
                "blocks.dedup.zst",
                "value.par",
                "sharded.par",
                "records.sfs"
            })
    void aFileGivesWhatItWasMadeOf(String name) throws Exception {
        Cli.succeeds(folder, "decompress", RELEASE.resolve(name).toString(), "-o", "out");
        assertThat(folder.resolve("out"))
                .hasSameBinaryContentAs(RELEASE.resolve("plain/" + name.substring(0, name.indexOf('.'))));
    }

    @Test
    void aValueInsideShardedJsonIsFound() throws Exception {
        Cli.succeeds(
                folder,
                "parcode",
                "decode",
                RELEASE.resolve("sharded.par").toString(),
                "--path",
                "/list/519",
                "-o",
                "out");

        assertThat(folder.resolve("out")).hasContent("\"item " + "x".repeat(60) + "1\"");
    }

    @Test
    void anIndexAndItsDataGiveWhatTheyWereMadeOf() throws Exception {
        Cli.succeeds(
                folder,
                "dedup",
                "decode",
                RELEASE.resolve("indexed.dat").toString(),
                "--index",
                RELEASE.resolve("indexed.idx").toString(),
                "-o",
                "out");

        assertThat(folder.resolve("out"))
                .hasContent(Files.readString(RELEASE.resolve("plain/log")).repeat(2));
    }

    @Test
    void aStreamKeepsItsDictionaryAndItsCustomType() throws Exception {
        Path file = Files.copy(RELEASE.resolve("notes.fwd"), folder.resolve("notes.fwd"));

        try (DurableStream stream = DurableStream.open(List.of(file), StreamKind.FORWARD, null, new Workspace())) {
            assertThat(stream.read(2).body())
                    .isEqualTo(new Body.Custom(
                            200, Map.of("text", "note 500: the quick brown fox jumps over the lazy dog")));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"repository", "encrypted"})
    void aRepositoryGivesEachOfItsCommits(String name) throws Exception {
        try (Stream<Path> files = Files.walk(RELEASE.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(RELEASE.relativize(file)));
            }
        }
        Key key = name.equals("encrypted") ? Key.of(new byte[32]) : null;
        try (Repository repository = Repository.open(folder.resolve(name), key, new Workspace())) {
            String log = Files.readString(RELEASE.resolve("plain/log"));
            assertThat(repository.view("first").read("folder/log").text()).contains(log);
            assertThat(repository.view("main").read("folder/log").text()).contains("edited " + log);
            assertThat(repository.view("main").read("link").text()).contains("folder/log");
            assertThat(repository
                            .viewAt(repository.unsaved(1).get(0).lsn())
                            .read("draft")
                            .text())
                    .contains("unsaved");
        }
    }
}
