package io.pleat.service.store;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;

/** The settings under {@code pleat.store}. With none of the first three, the service has no store. */
@ConfigMapping(prefix = "pleat.store")
public interface StoreSettings {
    /** The folder of a store for one machine: SQLite and the blobs. */
    Optional<String> folder();

    /** The JDBC URL of the catalog, in place of a folder. */
    Optional<String> catalog();

    /** With a catalog: a folder, or {@code s3://BUCKET/PREFIX}. */
    Optional<String> blobs();

    /** How often logs that are due are sealed, and the store's totals are read. */
    @WithDefault("30s")
    Duration upkeepInterval();
}
