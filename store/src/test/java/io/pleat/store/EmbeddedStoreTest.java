package io.pleat.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.store.internal.sql.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class EmbeddedStoreTest extends StoreContract {
    @Override
    void backUpCatalog(Path file) throws Exception {
        site.execute("VACUUM INTO '" + file + "'");
    }

    @Override
    void restoreCatalog(Path file) throws IOException {
        Files.copy(file, site.objects().resolve("catalog.db"), StandardCopyOption.REPLACE_EXISTING);
    }

    @Test
    void itIsPrivateAndGivesBackTheJournalsRoom() throws IOException {
        append("log", sample(1, 3 << 20));
        gc(Duration.ZERO);
        reopen();

        assertThat(Files.size(site.objects().resolve("catalog.db"))).isLessThan(200_000);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(site.objects())))
                .isEqualTo("rwx------");
    }

    @Test
    void everyCommitIsSyncedAndReadersDoNotWaitForWriters() throws IOException {
        try (Database catalog = site.location().openCatalog(Duration.ZERO)) {
            List<String> settings = catalog.read(sql -> sql.list(
                    "SELECT journal_mode || synchronous || foreign_keys FROM pragma_journal_mode, pragma_synchronous, pragma_foreign_keys",
                    row -> row.getString(1)));

            assertThat(settings).as("WAL, FULL and on").containsExactly("wal21");
        }
    }
}
