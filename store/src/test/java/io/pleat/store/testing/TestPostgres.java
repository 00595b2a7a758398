package io.pleat.store.testing;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A real PostgreSQL server on loopback, with a made-up password. */
public final class TestPostgres implements Closeable {
    public static final String PASSWORD = "made-up s3cret&more";

    private static TestPostgres shared;

    private final Path programs;
    private final Path folder;
    private final int port = Programs.freePort();
    private final AtomicInteger schemas = new AtomicInteger();

    private TestPostgres() throws IOException {
        File[] versions = Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
        programs = Programs.require(
                        "initdb",
                        Stream.of(versions).map(version -> version.toPath().resolve("bin")),
                        "install PostgreSQL")
                .toRealPath()
                .getParent();
        folder = Files.createTempDirectory("pleat-postgres-");
        Path password = Files.writeString(folder.resolve("password"), PASSWORD);
        if (isRoot()) {
            Programs.run(List.of("chown", "-R", "postgres", folder.toString()));
        }
        run(
                "initdb",
                "--no-sync",
                "-U",
                "pleat",
                "-A",
                "scram-sha-256",
                "--pwfile=" + password,
                "-D",
                folder + "/data");
        start();
    }

    /** The one server of this JVM, which ends with it. Skips the test if PostgreSQL is not installed. */
    public static synchronized TestPostgres shared() throws IOException {
        if (shared == null) {
            shared = new TestPostgres();
            Programs.closeAtExit(shared);
        }
        return shared;
    }

    /** The URL of a new empty schema, without the password. */
    public String newCatalog() throws IOException {
        String schema = "store" + schemas.incrementAndGet();
        try (Connection connection = connect(url());
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE SCHEMA " + schema);
        } catch (SQLException e) {
            throw new IOException(e);
        }
        return url() + "&currentSchema=" + schema;
    }

    public Connection connect(String url) throws SQLException {
        return DriverManager.getConnection(url, "pleat", PASSWORD);
    }

    /** Runs a client such as {@code pg_dump} against the server. */
    public void runClient(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "env",
                "PGPASSWORD=" + PASSWORD,
                programs.resolve(program).toString(),
                "-h",
                "127.0.0.1",
                "-p",
                "" + port,
                "-U",
                "pleat",
                "-d",
                "postgres"));
        command.addAll(List.of(arguments));
        Programs.run(command);
    }

    public void start() throws IOException {
        String options = "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=";
        run("pg_ctl", "start", "-w", "-D", folder + "/data", "-l", folder + "/log", "-o", options);
    }

    /** Stops it as a crash would, so that it has to recover. */
    public void crash() throws IOException {
        run("pg_ctl", "stop", "-m", "immediate", "-D", folder + "/data");
    }

    @Override
    public void close() throws IOException {
        crash();
        Programs.deleteTree(folder);
    }

    private String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=pleat";
    }

    /** PostgreSQL refuses to run as root. */
    private void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(isRoot() ? List.of("runuser", "-u", "postgres", "--") : List.of());
        command.add(programs.resolve(program).toString());
        command.addAll(List.of(arguments));
        Programs.run(command);
    }

    private static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }
}
