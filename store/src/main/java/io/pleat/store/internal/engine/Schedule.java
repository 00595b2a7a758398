package io.pleat.store.internal.engine;

import java.time.Duration;

/**
 * When things fall due.
 *
 * @param writerLife how long a writer's pins outlast its last sign of life
 * @param leaseWait how long an append waits for another that has the name
 * @param sealBytes a log is sealed when its journal holds this many plain bytes
 * @param sealAge or when its oldest row is this old
 */
public record Schedule(Duration writerLife, Duration leaseWait, long sealBytes, Duration sealAge) {
    /** A short life costs little: a writer that is thought dead loses its blobs only after the grace period too. */
    public static final Schedule USUAL =
            new Schedule(Duration.ofSeconds(8), Duration.ofMinutes(5), 16 << 20, Duration.ofHours(1));
}
