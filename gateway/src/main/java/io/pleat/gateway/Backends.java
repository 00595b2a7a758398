package io.pleat.gateway;

import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.TlsChannelCredentials;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.pleat.core.internal.Workers;
import io.pleat.service.Refusal;
import io.pleat.service.Shards;
import io.pleat.v1.FormatDescription;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.ArrayList;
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
import java.util.stream.Stream;

/** The services behind the gateway. It keeps their connections and descriptions fresh. */
@Singleton
final class Backends {
    private static final long WATCH_MILLIS = 500;
    private static final int LOOK_UP_SECONDS = 2;
    private static final String SHARDED = "spritefs";

    private final Map<String, Backend> byFormat = new TreeMap<>();
    private final List<Backend> shards = new ArrayList<>();

    /** Two threads, so that a slow name server does not hold up the health checks. */
    private final ScheduledExecutorService watcher =
            Executors.newScheduledThreadPool(2, Workers.daemons("pleat-watch"));

    /** Those that have been away since they were last described, and may have come back as another release. */
    private final Set<Backend> stale = new HashSet<>();

    Backends(GatewaySettings settings, MeterRegistry registry) throws IOException {
        ChannelCredentials credentials = credentials(settings);
        for (String target : settings.shards().orElse(List.of())) {
            shards.add(new Backend(SHARDED, new Replicas(target, credentials)));
        }
        settings.services()
                .forEach((name, target) -> target.ifPresent(
                        given -> byFormat.put(name, new Backend(name, new Replicas(given, credentials)))));
        byFormat.forEach((name, backend) -> {
            Gauge.builder("pleat.backend.up", () -> backend.isConnected() ? 1 : 0)
                    .description("Whether the gateway is connected to a format's service")
                    .tag("format", name)
                    .register(registry);
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The watch ends with its executor.
    void start(@Observes StartupEvent event) {
        lookUp();
        watcher.scheduleWithFixedDelay(this::lookUp, LOOK_UP_SECONDS, LOOK_UP_SECONDS, TimeUnit.SECONDS);
        watcher.scheduleWithFixedDelay(this::watch, 0, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    }

    void stop(@Observes ShutdownEvent event) {
        watcher.shutdownNow();
        watched().forEach(backend -> backend.replicas().close());
    }

    Collection<Backend> all() {
        return byFormat.values();
    }

    Backend named(String format) throws Refusal {
        Backend backend = byFormat.get(format);
        if (backend == null) {
            throw new Refusal(Refusal.Reason.SERVICE_DOWN, format + "-service is not configured");
        }
        return backend;
    }

    /**
     * The shard that stores a name. The first shard's volume, not a setting, is the authority on how many there are.
     */
    Backend owner(String name) throws Refusal {
        if (shards.isEmpty()) {
            return named(SHARDED);
        }
        int count = shards.get(0).description().orElseThrow(shards.get(0)::down).getShards();
        if (count != shards.size()) {
            throw new Refusal(
                    Refusal.Reason.SERVICE_DOWN,
                    "the gateway is set up for " + shards.size() + " shards, and the data has " + count);
        }
        return shards.get(Shards.owner(name, count));
    }

    /** Completes once {@link #owner} knows all it can. */
    CompletableFuture<?> askFirstShard() {
        return shards.isEmpty() || shards.get(0).description().isPresent()
                ? CompletableFuture.completedFuture(null)
                : shards.get(0).describe();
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

    private static ChannelCredentials credentials(GatewaySettings settings) throws IOException {
        if (settings.tls().isEmpty()) {
            return InsecureChannelCredentials.create();
        }
        GatewaySettings.ServiceTls tls = settings.tls().get();
        return TlsChannelCredentials.newBuilder()
                .trustManager(tls.ca().toFile())
                .keyManager(tls.certificate().toFile(), tls.key().toFile())
                .build();
    }

    private List<Backend> watched() {
        return Stream.concat(all().stream(), shards.stream()).toList();
    }

    private void lookUp() {
        watched().forEach(backend -> backend.replicas().lookUp());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A description is stored when it arrives.
    private void watch() {
        for (Backend backend : watched()) {
            backend.replicas().check();
            if (!backend.isConnected()) {
                stale.add(backend);

            } else if (stale.remove(backend) || backend.description().isEmpty()) {
                backend.describe();
            }
        }
    }
}
