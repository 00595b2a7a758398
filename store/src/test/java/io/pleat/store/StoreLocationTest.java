package io.pleat.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreLocationTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:postgresql://db:5432/pleat?user=me&password=p%40ss",
                "jdbc:postgresql://db:5432/pleat?PASSWORD=p@ss&user=me",
                "postgres://me:p%40ss@db:5432/pleat",
                "postgresql://me:p@ss@db:5432/pleat"
            })
    void aPasswordIsTakenOutOfTheUrl(String url) {
        StoreLocation location =
                StoreLocation.of(url, "s3://bucket/a/").withPasswordFrom(Map.of("PGPASSWORD", "other"));

        assertThat(location.catalog()).isEqualTo("jdbc:postgresql://db:5432/pleat?user=me");
        assertThat(location.secrets()).isEqualTo(Map.of("password", "p@ss"));
        assertThat(location.toString()).doesNotContain("p@ss", "p%40ss");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:mysql://db/pleat?password=hunter2",
                "jdbc:postgresql://db/pleat&password=hunter2",
                "jdbc:postgresql://db/pleat?user=me;password=hunter2",
                "jdbc:postgresql://db/pleat?password=hunter2%",
                "postgres://me:hunter2?x@db/pleat"
            })
    void aUrlThatIsRefusedIsNotQuoted(String url) {
        assertThatThrownBy(() -> StoreLocation.of(url, "blobs"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void blobsAreAFolderOrABucket() {
        assertThat(StoreLocation.of("jdbc:sqlite:a.db", "blobs").blobs())
                .isEqualTo(Path.of("blobs").toAbsolutePath().toString());
        assertThatThrownBy(() -> StoreLocation.of("jdbc:sqlite:a.db", "gs://bucket"))
                .hasMessageContaining("s3://");
    }
}
