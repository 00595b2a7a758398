package io.pleat.gateway;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.pleat.core.internal.Workers;
import io.pleat.service.Refusal;
import io.pleat.v1.FormatDescription;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The services behind the gateway. It keeps their connections and descriptions fresh. */
@Singleton
final class Catalog {
    private static final long WATCH_MILLIS = 500;

    private final Map<String, Backend> backends = new TreeMap<>();
    private final ScheduledExecutorService watcher =
            Executors.newSingleThreadScheduledExecutor(Workers.daemons("pleat-catalog"));

    /** Those that have been away since they were last described, and may have come back as another release. */
    private final Set<Backend> stale = new HashSet<>();

    Catalog(GatewaySettings settings, MeterRegistry registry) {
        settings.services()
                .forEach((name, target) -> target.ifPresent(given -> backends.put(name, new Backend(name, given))));
        backends.forEach((name, backend) -> {
            Gauge.builder("pleat.backend.up", () -> backend.isConnected() ? 1 : 0)
                    .description("Whether the gateway is connected to a format's service")
                    .tag("format", name)
                    .register(registry);
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The watch ends with its executor.
    void start(@Observes StartupEvent event) {
        watcher.scheduleWithFixedDelay(this::watch, 0, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    }

    void stop(@Observes ShutdownEvent event) {
        watcher.shutdownNow();
        backends.values().forEach(backend -> backend.channel().shutdownNow());
    }

    Collection<Backend> all() {
        return backends.values();
    }

    Backend named(String format) throws Refusal {
        Backend backend = backends.get(format);
        if (backend == null) {
            throw new Refusal(Refusal.Reason.SERVICE_DOWN, format + "-service is not configured");
        }
        return backend;
    }

    List<FormatDescription> descriptions() {
        return all().stream().flatMap(backend -> backend.description().stream()).toList();
    }

    /** Those that have never answered. */
    List<Backend> undescribed() {
        return all().stream().filter(backend -> backend.description().isEmpty()).toList();
    }

    /** Completes once every service that has never answered has been asked again. */
    CompletableFuture<?> askUndescribed() {
        return CompletableFuture.allOf(
                undescribed().stream().map(Backend::describe).toArray(CompletableFuture<?>[]::new));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A description is stored when it arrives.
    private void watch() {
        for (Backend backend : all()) {
            if (!backend.isConnected()) {
                stale.add(backend);
                backend.reconnect();
            } else if (stale.remove(backend) || backend.description().isEmpty()) {
                backend.describe();
            }
        }
    }
}
