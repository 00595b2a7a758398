package io.pleat.service.credentials;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.pleat.core.internal.Workers;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Keeps {@link WatchedFiles} up to date, and shows in a gauge which of them are bad. */
@Singleton
public final class FileWatcher {
    private static final long POLL_MILLIS = 1000;

    private final MeterRegistry registry;
    private final ScheduledExecutorService poller =
            Executors.newSingleThreadScheduledExecutor(Workers.daemons("pleat-reload"));

    FileWatcher(MeterRegistry registry) {
        this.registry = registry;
    }

    /** Reads the files now and after each change. {@code label} names them in the gauge. */
    @SuppressWarnings("FutureReturnValueIgnored") // The watch runs for as long as the process does.
    public <T> Supplier<T> watch(String label, List<Path> files, WatchedFiles.Parser<T> parser) throws IOException {
        WatchedFiles<T> watched = new WatchedFiles<>(files, parser);
        Gauge.builder("pleat.reload.failed", () -> watched.hasFailed() ? 1 : 0)
                .description("Whether changed files are bad, so that their earlier content is still in use")
                .tag("files", label)
                .register(registry);
        poller.scheduleWithFixedDelay(watched::poll, POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
        return watched;
    }
}
