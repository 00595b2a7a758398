package io.pleat.service;

import grpc.health.v1.HealthOuterClass.HealthCheckResponse.ServingStatus;
import io.quarkus.grpc.runtime.health.GrpcHealthStorage;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.OptionalLong;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** How a server stops. */
@Singleton
final class Lifecycle {
    private static final Logger LOG = Logger.getLogger(Lifecycle.class);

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
        int left = admission.drain();
        if (left > 0) {
            LOG.warnf("cutting %d calls that outlasted the drain limit", left);
        }
    }
}
