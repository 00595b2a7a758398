package io.pleat.store.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The programs that real servers are run with. */
final class Programs {
    private Programs() {}

    /** Skips the test if a program is missing, unless the build has been told that it must be there. */
    static Path require(String name, Stream<Path> folders, String howToGetIt) {
        Optional<Path> found = Stream.concat(
                        folders,
                        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                                .map(Path::of))
                .map(folder -> folder.resolve(name))
                .filter(Files::isExecutable)
                .findFirst();
        String missing = name + " is not installed; " + howToGetIt;
        assertThat(found.isPresent() || System.getenv("PLEAT_REQUIRE_SERVERS") == null)
                .as(missing)
                .isTrue();
        assumeTrue(found.isPresent(), missing);
        return found.orElseThrow();
    }

    static void run(List<String> command) throws IOException {
        Process process = new ProcessBuilder(command)
                .directory(new File("/"))
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(command + " failed:\n" + output);
        }
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    static void deleteTree(Path folder) throws IOException {
        run(List.of("rm", "-rf", folder.toString()));
    }

    static void closeAtExit(Closeable server) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                server.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }));
    }
}
