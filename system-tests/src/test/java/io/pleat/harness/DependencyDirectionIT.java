package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Reads the poms: every module depends only on those below it, and the libraries on no server framework. */
class DependencyDirectionIT {
    private static final Pattern DEPENDENCY =
            Pattern.compile("<groupId>(.*?)</groupId>\\s*<artifactId>(.*?)</artifactId>");
    private static final String FORMATS = "logstream|savestream|dedup|parcode|spritefs";

    @Test
    void aLibraryKnowsOnlyCore() throws IOException {
        assertThat(dependencies("formats/core")).noneMatch(name -> name.matches("io\\.(pleat|quarkus|grpc).*"));
        for (String format : FORMATS.split("\\|", -1)) {
            assertThat(dependencies("formats/" + format)).noneMatch(name -> name.matches("io\\.(quarkus|grpc).*"));
            mayUse("formats/" + format, "core");
            mayUse(format + "-service", "core|proto|service-kit|store-endpoint|" + format);
        }
    }

    @Test
    void theStoreKnowsNoFormatAndNoFormatKnowsItsBackEnds() throws IOException {
        mayUse("store", "core");
        for (String library : ("core|" + FORMATS).split("\\|", -1)) {
            assertThat(dependencies("formats/" + library))
                    .noneMatch(name -> name.matches(".*(jdbc|postgresql|awssdk).*"));
        }
    }

    @Test
    void theSharedLayersAndTheGatewayKnowNoFormat() throws IOException {
        mayUse("proto", "core");
        mayUse("service-kit", "core|proto");
        mayUse("gateway", "core|proto|service-kit");
        mayUse("store-endpoint", "core|proto|service-kit|store");
    }

    @Test
    void theGatewayCarriesNothingThatReachesTheStore() throws IOException {
        assertThat(Files.readAllLines(Node.ROOT.resolve("gateway/target/quarkus-app/quarkus-app-dependencies.txt")))
                .anyMatch(jar -> jar.contains("pleat-service-kit"))
                .noneMatch(jar -> jar.matches("(?i).*(pleat-store|jdbc|postgresql|hikari|awssdk).*"));
    }

    @Test
    void theCommandLineKnowsNoServer() throws IOException {
        mayUse("cli", "core|proto|store|" + FORMATS);
        assertThat(dependencies("cli")).noneMatch(name -> name.startsWith("io.quarkus"));
    }

    private static void mayUse(String module, String allowed) throws IOException {
        assertThat(dependencies(module))
                .as(module)
                .filteredOn(name -> name.startsWith("io.pleat:"))
                .isNotEmpty()
                .allMatch(name -> name.matches("io.pleat:pleat-(" + allowed + ")"));
    }

    private static List<String> dependencies(String module) throws IOException {
        return DEPENDENCY
                .matcher(Files.readString(Node.ROOT.resolve(module + "/pom.xml"))
                        .replaceAll("(?s)<(parent|build)>.*?</\\1>", "")
                        .replaceAll("(?s)<dependency>((?!</dependency>).)*?<scope>test</scope>", ""))
                .results()
                .map(found -> found.group(1) + ":" + found.group(2))
                .toList();
    }
}
