package io.pleat.gateway;

import static java.util.Objects.requireNonNull;

import io.grpc.ChannelCredentials;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The processes behind one name, which take calls in turn. gRPC's own balancer looks a name up again only when a
 * connection is lost, so it would never find a replica that was added.
 */
final class Replicas {
    private final URI target;
    private final ChannelCredentials credentials;
    private final Map<InetAddress, Replica> known = new ConcurrentHashMap<>();
    private final AtomicInteger turn = new AtomicInteger();

    Replicas(String target, ChannelCredentials credentials) {
        this.target = URI.create("//" + target.strip().replaceFirst("^dns:///", ""));
        this.credentials = credentials;
        if (this.target.getHost() == null || this.target.getPort() < 0) {
            throw new IllegalArgumentException("a service's target is HOST:PORT, not " + target);
        }
    }

    /** The next that wants calls; failing that any, which will say why not. */
    Optional<Replica> next() {
        List<Replica> willing =
                known.values().stream().filter(Replica::wantsCalls).toList();
        return willing.isEmpty()
                ? known.values().stream().findAny()
                : Optional.of(willing.get(Math.floorMod(turn.getAndIncrement(), willing.size())));
    }

    boolean isConnected() {
        return known.values().stream().anyMatch(Replica::isConnected);
    }

    void check() {
        known.values().forEach(Replica::check);
    }

    /** Looks the name up, which may block. The open calls of a replica that is no longer listed go on. */
    void lookUp() {
        List<InetAddress> listed;
        try {
            listed = List.of(InetAddress.getAllByName(target.getHost()));
        } catch (UnknownHostException e) {
            // It may be the name server that is down, and not the replicas.
            return;
        }
        for (InetAddress address : listed) {
            known.computeIfAbsent(
                    address,
                    unused -> new Replica(
                            new InetSocketAddress(address, target.getPort()), target.getAuthority(), credentials));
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
}
