package io.pleat.store.testing;

import io.pleat.store.StoreLocation;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A place for a store in a test, and the folder in which its objects can be seen and damaged. */
public record Site(StoreLocation location, Path objects) {
    public static Site embedded(Path folder) {
        return new Site(StoreLocation.folder(folder), folder);
    }

    /** On PostgreSQL and S3. Skips the test if either is not installed. */
    public static Site shared() throws IOException {
        String blobs = TestS3.shared().newBlobs();
        return new Site(
                onPostgres(TestPostgres.shared().newCatalog(), blobs),
                TestS3.shared().folderOf(blobs));
    }

    public static StoreLocation onPostgres(String catalog, String blobs) {
        return StoreLocation.of(catalog, blobs).withPasswordFrom(Map.of("PGPASSWORD", TestPostgres.PASSWORD));
    }

    /** The files of its blobs, and of any unfinished uploads to a folder, largest first. */
    public List<Path> blobFiles() throws IOException {
        try (Stream<Path> files = Files.walk(objects)) {
            return files.filter(file -> file.getFileName().toString().matches("[0-9a-f]{32}(\\..*)?"))
                    .sorted(Comparator.comparingLong(
                            (Path file) -> -file.toFile().length()))
                    .toList();
        }
    }

    public long blobBytes() throws IOException {
        return blobFiles().stream().mapToLong(file -> file.toFile().length()).sum();
    }

    public static void flipByte(Path file, long position) throws IOException {
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            bytes.seek(position);
            int old = bytes.read();
            bytes.seek(position);
            bytes.write(old ^ 1);
        }
    }

    /** Runs a statement on its catalog, behind the store's back. */
    public void execute(String statement) throws IOException, SQLException {
        try (Connection connection = location.isEmbedded()
                        ? DriverManager.getConnection(location.catalog())
                        : TestPostgres.shared().connect(location.catalog());
                Statement running = connection.createStatement()) {
            running.execute(statement);
        }
    }
}
