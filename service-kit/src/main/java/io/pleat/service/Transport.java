package io.pleat.service;

import io.pleat.api.Protocol;
import io.quarkus.grpc.api.ServerBuilderCustomizer;
import io.quarkus.grpc.runtime.config.GrpcServerConfiguration;
import io.vertx.grpc.VertxServerBuilder;
import jakarta.inject.Singleton;
import java.util.concurrent.TimeUnit;

/**
 * Tunes the separate Netty server, which this module's {@code application.properties} selects. Quarkus calls that
 * server legacy, but its default one is several times slower on streams and lets one stalled stream block others.
 */
@Singleton
final class Transport implements ServerBuilderCustomizer<VertxServerBuilder> {
    @Override
    public void customize(GrpcServerConfiguration configuration, VertxServerBuilder builder) {
        builder.nettyBuilder()
                .flowControlWindow(Protocol.FLOW_CONTROL_WINDOW)
                .maxInboundMessageSize(Protocol.MAX_MESSAGE_BYTES)
                // A live stream may be quiet for a day, so only pings can tell that its caller has vanished.
                .keepAliveTime(1, TimeUnit.MINUTES)
                .permitKeepAliveTime(10, TimeUnit.SECONDS)
                .permitKeepAliveWithoutCalls(true);
    }

    @Override
    public void customize(GrpcServerConfiguration configuration, io.vertx.grpc.server.GrpcServerOptions options) {
        throw new IllegalStateException("Pleat needs quarkus.grpc.server.use-separate-server=true");
    }
}
