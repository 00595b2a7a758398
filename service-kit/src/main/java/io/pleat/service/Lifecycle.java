package io.pleat.service;

import grpc.health.v1.HealthOuterClass.HealthCheckResponse.ServingStatus;
import io.grpc.InternalChannelz;
import io.grpc.Server;
import io.quarkus.grpc.runtime.health.GrpcHealthStorage;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** When and how a server stops. */
@Singleton
final class Lifecycle {
    private static final Logger LOG = Logger.getLogger(Lifecycle.class);

    private static final int MOST_SERVERS = 16;

    /** How long calls that crossed the GOAWAY on the wire have to arrive. */
    private static final long GOAWAY_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Quarkus only logs that its gRPC server did not start, and would go on answering the liveness probe. */
    void requireListener(@Observes StartupEvent start, GrpcHealthStorage health) {
        if (health.getStatuses().get(GrpcHealthStorage.DEFAULT_SERVICE_NAME) != ServingStatus.SERVING) {
            throw new IllegalStateException(
                    "the gRPC server did not start; check its port and TLS files, and see the error before this one");
        }
    }

    /** A server started by the launcher must not outlive it, even if the launcher is killed outright. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void followParent(@Observes StartupEvent start, @ConfigProperty(name = "pleat.parent-pid") OptionalLong parent) {
        parent.ifPresent(pid -> ProcessHandle.of(pid)
                .ifPresentOrElse(process -> process.onExit().thenRun(Quarkus::asyncExit), Quarkus::asyncExit));
    }

    /** Quarkus cuts gRPC streams as soon as this returns, whatever its own shutdown timeout says. */
    void drain(
            @Observes ShutdownDelayInitiatedEvent shutdown,
            Admission admission,
            GrpcHealthStorage health,
            Limits limits)
            throws InterruptedException {
        for (String service : List.copyOf(health.getStatuses().keySet())) {
            health.setStatus(service, ServingStatus.NOT_SERVING);
        }
        // Calls that were sent before the sender heard of it are still taken.
        Thread.sleep(limits.notice().toMillis());
        long deadline = System.nanoTime() + limits.drain().toNanos();
        for (Server server : grpcServers()) {
            // Closes the port and sends GOAWAY, on which clients take their new calls to another replica.
            server.shutdown()
                    .awaitTermination(Math.min(GOAWAY_NANOS, deadline - System.nanoTime()), TimeUnit.NANOSECONDS);
        }
        int left = admission.drain(deadline);
        if (left > 0) {
            LOG.warnf("cutting %d calls that outlasted the drain limit", left);
        }
    }

    /** Quarkus keeps its server to itself, but gRPC lists every server of the process. */
    private static List<Server> grpcServers() {
        return InternalChannelz.instance().getServers(0, MOST_SERVERS).servers.stream()
                .map(listed -> (Server) listed)
                .toList();
    }
}
