package io.pleat.gateway.backend;

import grpc.health.v1.HealthGrpc;
import grpc.health.v1.HealthOuterClass.HealthCheckRequest;
import grpc.health.v1.HealthOuterClass.HealthCheckResponse;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.handler.ssl.SslContext;
import io.pleat.api.Protocol;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One process of a service: the connection to it, and the result of its last health check. */
final class Replica {
    /** With the pause between checks, this is how long a frozen process still gets calls. */
    private static final Duration CHECK_LIMIT = Duration.ofMillis(1500);

    /** Until its first answer, either side may still be loading classes. */
    private static final Duration FIRST_CHECK_LIMIT = Duration.ofSeconds(10);

    private enum Health {
        UNKNOWN,
        SERVING,
        STOPPING,
        FAILED
    }

    private final ManagedChannel channel;
    private volatile Health health = Health.UNKNOWN;
    private CompletableFuture<?> checking = CompletableFuture.completedFuture(null);

    /** {@code authority} is the name that its certificate must bear. Without {@code tls} it is called in plain text. */
    Replica(InetSocketAddress address, String authority, @Nullable SslContext tls) {
        NettyChannelBuilder builder = NettyChannelBuilder.forAddress(address)
                .overrideAuthority(authority)
                .flowControlWindow(Protocol.FLOW_CONTROL_WINDOW)
                // A service's own memory limit bounds what it sends, and the relay reserves memory for each response.
                .maxInboundMessageSize(Integer.MAX_VALUE)
                .keepAliveTime(20, TimeUnit.SECONDS)
                // Retrying would keep a copy of what each call has sent.
                .disableRetry();
        this.channel = (tls == null ? builder.usePlaintext() : builder.sslContext(tls)).build();
    }

    ManagedChannel channel() {
        return channel;
    }

    /** Whether it answers, even if only to say that it is stopping. */
    boolean isUp() {
        return (health == Health.SERVING || health == Health.STOPPING) && isConnected();
    }

    boolean wantsCalls() {
        return health == Health.SERVING && isConnected();
    }

    /** Tries a lost connection again now. By itself gRPC would wait up to two minutes. */
    void reconnect() {
        if (!isConnected()) {
            channel.resetConnectBackoff();
        }
    }

    /** Starts a health check unless one is under way. The result completes normally when that has been noted. */
    synchronized CompletableFuture<?> check() {
        if (checking.isDone()) {
            checking = UnaryCalls.ask(
                            channel,
                            HealthGrpc.getCheckMethod(),
                            HealthCheckRequest.getDefaultInstance(),
                            health == Health.UNKNOWN ? FIRST_CHECK_LIMIT : CHECK_LIMIT)
                    .thenAccept(this::note);
        }
        return checking;
    }

    private void note(Optional<HealthCheckResponse> answer) {
        if (answer.isPresent()) {
            health = answer.get().getStatus() == HealthCheckResponse.ServingStatus.SERVING
                    ? Health.SERVING
                    : Health.STOPPING;
        } else if (health != Health.UNKNOWN) {
            health = Health.FAILED;
        }
    }

    private boolean isConnected() {
        return channel.getState(true) == ConnectivityState.READY;
    }
}
