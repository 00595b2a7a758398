package io.pleat.service.spritefs;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The settings under {@code pleat.spritefs}. */
@ConfigMapping(prefix = "pleat.spritefs")
public interface StorageSettings {
    /** Where streams and repositories are kept. */
    @WithDefault("spritefs")
    Path data();

    /** Three folders under which new histories get their mirrors. By default those are inside the data folder. */
    Optional<List<Path>> mirrors();

    /** A folder, such as a mounted secret, in which {@code NAME.key} is the key of what has that name. */
    Optional<Path> keys();

    /** Whether to refuse a name that has no key. */
    @WithDefault("false")
    boolean requireKey();

    /** Among how many replicas the names are divided. It cannot change once there is data. */
    @WithDefault("1")
    int shards();

    /** Which of them this is. */
    @WithDefault("0")
    int shard();
}
