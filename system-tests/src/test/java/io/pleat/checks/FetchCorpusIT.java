package io.pleat.checks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** scripts/fetch-corpus, with a local folder in place of the data's homes. */
class FetchCorpusIT {
    @TempDir
    Path mirror;

    @TempDir
    Path corpus;

    private record Source(String name, String path) {}

    private static List<Source> sources() throws IOException {
        return Checkout.lines(Checkout.ROOT.resolve("scripts/corpus.txt")).stream()
                .filter(line -> !line.startsWith("credit "))
                .map(line -> line.split(" ", -1))
                .map(words -> new Source(words[1], words[2]))
                .toList();
    }

    private void serve(Source source, byte[] bytes) throws IOException {
        Files.createDirectories(mirror.resolve(source.path).getParent());
        Files.write(mirror.resolve(source.path), bytes);
    }

    private String fetch(int expectedStatus) throws Exception {
        ProcessBuilder script = new ProcessBuilder(
                        Checkout.ROOT.resolve("scripts/fetch-corpus").toString(), corpus.toString())
                .redirectErrorStream(true);
        script.environment().put("PLEAT_CORPUS_MIRROR", mirror.toUri().toString());
        script.environment().put("PLEAT", Checkout.ROOT.resolve("cli/bin/pleat").toString());
        Process process = script.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isEqualTo(expectedStatus);
        return output;
    }

    @Test
    void aFileThatHasChangedOrIsMissingIsNamedAndNotKept() throws Exception {
        serve(sources().get(0), new byte[10]);

        assertThat(fetch(1))
                .contains(
                        "does not have the checksum", "cannot get " + sources().get(1).name);
        assertThat(corpus.toFile().list()).containsExactly("CREDITS");
        assertThat(corpus.resolve("CREDITS")).content().contains("Loghub", "Joseph Gentle", "Sumit Shetye");
    }

    @Test
    void theRealFilesArriveAndASecondRunMendsOnlyWhatIsWrong() throws Exception {
        for (Source source : sources()) {
            serve(source, Files.readAllBytes(Data.corpus(source.name)));
        }
        fetch(0);
        Files.writeString(corpus.resolve(sources().get(0).name), "damaged");

        assertThat(fetch(0)).containsOnlyOnce("fetched ");
        for (Source source : sources()) {
            assertThat(corpus.resolve(source.name)).hasSameBinaryContentAs(Data.corpus(source.name));
        }
        assertThat(corpus.resolve("v86/msdos.savestream.zst")).isNotEmptyFile();
    }
}
