package io.pleat.service;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/** The settings under {@code pleat.limits}. */
@ConfigMapping(prefix = "pleat.limits")
public interface Limits {
    /** The most calls open at once. By default one for each MiB of direct memory, up to 1,024. */
    OptionalInt maxStreams();

    /** The memory that all open calls share. By default two thirds of the heap. */
    Optional<MemorySize> memory();

    /** The disk space that all temporary files share. By default half of what is free in their folder at the start. */
    Optional<MemorySize> tempSpace();

    /** The most data that one call may send, and the most that it may receive, unless it is live. */
    @WithDefault("1T")
    MemorySize maxStreamSize();

    /** How long a call may keep the server waiting for its caller. */
    @WithDefault("5m")
    Duration idle();

    /** The same for a live call. */
    @WithDefault("24h")
    Duration liveIdle();

    /** How long open calls may go on after SIGTERM. */
    @WithDefault("30s")
    Duration drain();

    /** How long new calls are still taken after SIGTERM, while the server reports itself not ready. */
    @WithDefault("2s")
    Duration notice();
}
