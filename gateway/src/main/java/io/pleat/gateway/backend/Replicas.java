package io.pleat.gateway.backend;

import static java.util.Objects.requireNonNull;

import io.netty.handler.ssl.SslContext;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The processes behind one name, which take calls in turn. gRPC's own balancer looks a name up again only when a
 * connection is lost, so it would never find a replica that was added.
 */
final class Replicas {
    private final URI target;
    private final @Nullable SslContext tls;
    private final Map<InetAddress, Replica> known = new ConcurrentHashMap<>();
    private final AtomicInteger turn = new AtomicInteger();

    Replicas(String target, @Nullable SslContext tls) {
        this.target = URI.create("//" + target.strip().replaceFirst("^dns:///", ""));
        this.tls = tls;
        if (this.target.getHost() == null || this.target.getPort() < 0) {
            throw new IllegalArgumentException("a service's target is HOST:PORT, not " + target);
        }
    }

    /**
     * The next replica that wants calls. If none does, each gets one more health check first, so that a short pause of
     * the only replica fails no call. The last resort is one that is stopping, which takes calls for a while yet.
     */
    CompletableFuture<Optional<Replica>> next() {
        Optional<Replica> willing = nextWilling();
        if (willing.isPresent()) {
            return CompletableFuture.completedFuture(willing);
        }
        return checkUntilOneIsWilling()
                .thenApply(unused -> nextWilling()
                        .or(() -> known.values().stream().filter(Replica::isUp).findAny()));
    }

    boolean isUp() {
        return known.values().stream().anyMatch(Replica::isUp);
    }

    /** Starts a health check of each replica, without waiting. */
    void check() {
        for (Replica replica : known.values()) {
            replica.reconnect();
            var unused = replica.check();
        }
    }

    /** Looks the name up, which may block. */
    void lookUp() {
        try {
            update(List.of(InetAddress.getAllByName(target.getHost())));
        } catch (UnknownHostException e) {
            // It may be the name server that is down, and not the replicas.
        }
    }

    /** Replaces the replicas' addresses. The open calls of one that is no longer listed go on. */
    void update(List<InetAddress> listed) {
        for (InetAddress address : listed) {
            known.computeIfAbsent(
                    address,
                    unused ->
                            new Replica(new InetSocketAddress(address, target.getPort()), target.getAuthority(), tls));
        }
        for (InetAddress address : List.copyOf(known.keySet())) {
            if (!listed.contains(address)) {
                requireNonNull(known.remove(address)).channel().shutdown();
            }
        }
    }

    void close() {
        known.values().forEach(replica -> replica.channel().shutdownNow());
    }

    private Optional<Replica> nextWilling() {
        List<Replica> willing =
                known.values().stream().filter(Replica::wantsCalls).toList();
        return willing.isEmpty()
                ? Optional.empty()
                : Optional.of(willing.get(Math.floorMod(turn.getAndIncrement(), willing.size())));
    }

    private CompletableFuture<?> checkUntilOneIsWilling() {
        CompletableFuture<Replica> willing = new CompletableFuture<>();
        CompletableFuture<?>[] checks = known.values().stream()
                .map(replica -> replica.check().thenRun(() -> {
                    if (replica.wantsCalls()) {
                        willing.complete(replica);
                    }
                }))
                .toArray(CompletableFuture<?>[]::new);
        return CompletableFuture.anyOf(willing, CompletableFuture.allOf(checks));
    }
}
