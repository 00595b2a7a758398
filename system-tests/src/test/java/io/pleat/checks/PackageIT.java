package io.pleat.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The package as a user unpacks it. {@code .ci/run} also runs the whole fleet from it. */
class PackageIT {
    @TempDir
    static Path home;

    @BeforeAll
    static void unpack() throws Exception {
        Path archive = Checkout.ROOT.resolve("target/pleat-" + System.getProperty("pleat.version") + ".tar.gz");
        Process tar = new ProcessBuilder("tar", "-xzf", archive.toString(), "--strip-components", "1")
                .directory(home.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertThat(tar.waitFor()).isZero();
    }

    private static List<Path> files(String extension) throws IOException {
        return Checkout.files(home, extension).stream()
                .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
                .toList();
    }

    @Test
    void unpackedItHasAtMost120Megabytes() throws IOException {
        assertThat(files("").stream().mapToLong(file -> file.toFile().length()).sum())
                .isLessThanOrEqualTo(120_000_000);
    }

    @Test
    void eachLibraryIsThereOnce() throws IOException {
        // What Quarkus generates for a server is no library, and is the same for two that are built in the same second.
        List<Path> jars = files(".jar").stream()
                .filter(jar -> !jar.getParent().endsWith("quarkus"))
                .toList();
        List<String> twice = new ArrayList<>();
        for (int i = 0; i < jars.size(); i++) {
            for (Path other : jars.subList(0, i)) {
                Path jar = jars.get(i);
                if (Files.size(jar) > 10_000
                        && Files.size(jar) == Files.size(other)
                        && Files.mismatch(jar, other) < 0) {
                    twice.add(jar + " and " + other);
                }
            }
        }

        assertThat(jars).hasSizeGreaterThan(100);
        assertThat(twice).isEmpty();
    }

    @Test
    void eachProgramFindsTheJarsThatItNames() throws IOException {
        List<Path> programs = new ArrayList<>(files("quarkus-run.jar"));
        programs.add(home.resolve("cli/pleat.jar"));

        assertThat(programs).hasSizeGreaterThanOrEqualTo(7);
        for (Path program : programs) {
            try (JarFile jar = new JarFile(program.toFile())) {
                assertThat(jar.getManifest()
                                .getMainAttributes()
                                .getValue("Class-Path")
                                .strip()
                                .split(" +", -1))
                        .allSatisfy(
                                name -> assertThat(program.resolveSibling(name)).isRegularFile());
            }
        }
    }
}
