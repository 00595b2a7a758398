package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.Workspace;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.Repository;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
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
                "states.savestream",
                "states.savestream.zst",
                "blocks.dedup",
                "blocks.dedup.zst",
                "value.par",
                "records.sfs"
            })
    void aFileGivesWhatItWasMadeOf(String name) throws Exception {
        Cli.succeeds(folder, "decompress", RELEASE.resolve(name).toString(), "-o", "out");
        assertThat(folder.resolve("out"))
                .hasSameBinaryContentAs(RELEASE.resolve("plain/" + name.substring(0, name.indexOf('.'))));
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
