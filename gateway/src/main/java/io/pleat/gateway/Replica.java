package io.pleat.gateway;

import grpc.health.v1.HealthGrpc;
import grpc.health.v1.HealthOuterClass.HealthCheckRequest;
import grpc.health.v1.HealthOuterClass.HealthCheckResponse;
import io.grpc.ChannelCredentials;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import io.pleat.api.Protocol;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/** One process of a service: the connection to it, and whether it has given notice that it will stop. */
final class Replica {
    private static final long CHECK_SECONDS = 2;

    private final ManagedChannel channel;
    private volatile boolean leaving;

    /** {@code authority} is the name that its certificate must bear. */
    Replica(InetSocketAddress address, String authority, ChannelCredentials credentials) {
        this.channel = NettyChannelBuilder.forAddress(address, credentials)
                .overrideAuthority(authority)
                .flowControlWindow(Protocol.FLOW_CONTROL_WINDOW)
                .keepAliveTime(20, TimeUnit.SECONDS)
                // Retrying would keep a copy of what each call has sent.
                .disableRetry()
                .build();
    }

    ManagedChannel channel() {
        return channel;
    }

    boolean isConnected() {
        return channel.getState(true) == ConnectivityState.READY;
    }

    boolean wantsCalls() {
        return isConnected() && !leaving;
    }

    /** Asks after its health, or else reconnects now. By itself gRPC would wait up to two minutes. */
    void check() {
        if (!isConnected()) {
            channel.resetConnectBackoff();
            return;
        }
        HealthGrpc.newStub(channel)
                .withDeadlineAfter(CHECK_SECONDS, TimeUnit.SECONDS)
                .check(
                        HealthCheckRequest.getDefaultInstance(),
                        new ResponseObserver<>(
                                health -> leaving = health.getStatus() != HealthCheckResponse.ServingStatus.SERVING,
                                () -> {}));
    }
}
