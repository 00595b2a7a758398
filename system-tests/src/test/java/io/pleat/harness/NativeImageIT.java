package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One rule of native images that a JVM can check. Quarkus runs the servers' static initialisers while it builds the
 * image, and the build fails if they reach a class that a library has marked for run time.
 */
class NativeImageIT {
    private static final List<String> SERVERS = List.of(
            "gateway",
            "logstream-service",
            "savestream-service",
            "dedup-service",
            "parcode-service",
            "spritefs-service");

    @Test
    void noStaticInitialiserOfAServerReachesAClassThatIsMarkedForRunTime(@TempDir Path folder) throws Exception {
        List<String> classPath = new ArrayList<>(
                List.of(Node.ROOT.resolve("system-tests/target/test-classes").toString()));
        for (String server : SERVERS) {
            for (String jars : List.of("app", "lib/main", "lib/boot")) {
                classPath.add(Node.ROOT.resolve(server + "/target/quarkus-app/" + jars) + "/*");
            }
        }
        List<String> command = new ArrayList<>(List.of(
                Node.JAVA,
                "-Xlog:class+init=info:file=init.log::filecount=0",
                "-cp",
                String.join(File.pathSeparator, classPath),
                Initialiser.class.getName()));
        for (String module : Stream.concat(SERVERS.stream(), Stream.of("service-kit", "store-endpoint", "proto"))
                .toList()) {
            command.addAll(classesOf(module));
        }
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = String.join("\n", process.inputReader().lines().toList());
        assertThat(process.waitFor()).as(output).isZero();

        List<String> initialised = Pattern.compile("Initializing '([^']+)'")
                .matcher(Files.readString(folder.resolve("init.log")))
                .results()
                .map(found -> found.group(1).replace('/', '.'))
                .toList();
        List<String> runTime = marked("run");
        List<String> buildTime = marked("build");
        assertThat(runTime).contains("io.pleat.core", "io.pleat.store");
        assertThat(initialised).contains("io.pleat.service.Errors").containsAll(buildTime);
        assertThat(initialised.stream()
                        .filter(name -> !buildTime.contains(name))
                        .filter(name -> runTime.stream().anyMatch(prefix -> (name + ".").startsWith(prefix + "."))))
                .isEmpty();
    }

    private static List<String> classesOf(String module) throws IOException {
        Path classes = Node.ROOT.resolve(module + "/target/classes");
        try (Stream<Path> files = Files.walk(classes)) {
            return files.map(file -> classes.relativize(file).toString())
                    .filter(file -> file.endsWith(".class"))
                    .map(file -> file.replaceFirst("\\.class$", "").replace(File.separatorChar, '.'))
                    .toList();
        }
    }

    /** The classes and packages that the libraries mark for "run" or "build" time. */
    private static List<String> marked(String time) throws IOException {
        List<String> names = new ArrayList<>();
        for (String folder : List.of("formats", "service-kit", "store-endpoint")) {
            try (Stream<Path> files = Files.walk(Node.ROOT.resolve(folder))) {
                for (Path file : files.filter(each -> each.toString().matches(".*/src/main/.*/native-image.properties"))
                        .toList()) {
                    Pattern.compile("--initialize-at-" + time + "-time=(\\S+)")
                            .matcher(Files.readString(file))
                            .results()
                            .forEach(found ->
                                    names.addAll(Arrays.asList(found.group(1).split(",", -1))));
                }
            }
        }
        return names;
    }

    /** Initialises the classes that its arguments name, in a JVM of its own. */
    static final class Initialiser {
        private Initialiser() {}

        public static void main(String[] names) throws ClassNotFoundException {
            for (String name : names) {
                Class.forName(name);
            }
        }
    }
}
