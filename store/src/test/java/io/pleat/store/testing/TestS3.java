package io.pleat.store.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.internal.Time;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A real S3 server on loopback, versitygw, with made-up credentials. It keeps each object as a file. */
public final class TestS3 implements Closeable {
    private static final String KEY = "made-up-key";
    private static final String SECRET = "made-up-secret";

    private static TestS3 shared;

    private final Path folder;
    private final int port = Programs.freePort();
    private final Process process;
    private final AtomicInteger prefixes = new AtomicInteger();

    private TestS3() throws IOException {
        Path program = Programs.require(
                "versitygw",
                Stream.of(Path.of(System.getProperty("pleat.root", ""), "target/tools")),
                ".ci/run shows how to build it");
        folder = Files.createTempDirectory("pleat-s3-");
        Files.createDirectories(folder.resolve("data/bucket"));
        process = new ProcessBuilder(
                        program.toString(),
                        "--quiet",
                        "--access",
                        KEY,
                        "--secret",
                        SECRET,
                        "--port",
                        "127.0.0.1:" + port,
                        "posix",
                        folder + "/data")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        while (!isListening()) {
            assertThat(process.isAlive())
                    .as(Files.readString(folder.resolve("log")))
                    .isTrue();
            Time.pause(Duration.ofMillis(20));
        }
    }

    /** The one server of this JVM, which ends with it. Skips the test if versitygw is not installed. */
    public static synchronized TestS3 shared() throws IOException {
        if (shared == null) {
            shared = new TestS3();
            Programs.closeAtExit(shared);
        }
        pointSdkAt(shared.port);
        return shared;
    }

    /** Sends the clients that this JVM makes from now on to a port on loopback, and nowhere else. */
    public static void pointSdkAt(int port) {
        System.setProperty("aws.endpointUrlS3", "http://127.0.0.1:" + port);
        System.setProperty("aws.accessKeyId", KEY);
        System.setProperty("aws.secretAccessKey", SECRET);
        System.setProperty("aws.region", "us-east-1");
        System.setProperty("aws.disableEc2Metadata", "true");
    }

    /** The same for a child process. */
    public Map<String, String> environment() {
        return Map.of(
                "AWS_ENDPOINT_URL_S3",
                "http://127.0.0.1:" + port,
                "AWS_ACCESS_KEY_ID",
                KEY,
                "AWS_SECRET_ACCESS_KEY",
                SECRET,
                "AWS_REGION",
                "us-east-1",
                "AWS_EC2_METADATA_DISABLED",
                "true");
    }

    public int port() {
        return port;
    }

    /** An unused {@code s3://bucket/PREFIX}. */
    public String newBlobs() {
        return "s3://bucket/store " + prefixes.incrementAndGet();
    }

    /** Where the server keeps the objects of such a location. */
    public Path folderOf(String blobs) {
        return folder.resolve("data").resolve(blobs.substring("s3://".length()));
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly().onExit().join();
        Programs.deleteTree(folder);
    }

    private boolean isListening() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}
