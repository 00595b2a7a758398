package io.pleat.gateway;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** Shows the state of each service. The gateway stays ready without them, so that it can name the one that is down. */
@Readiness
@Singleton
final class BackendsHealthCheck implements HealthCheck {
    private final Backends backends;

    BackendsHealthCheck(Backends backends) {
        this.backends = backends;
    }

    @Override
    public HealthCheckResponse call() {
        HealthCheckResponseBuilder response =
                HealthCheckResponse.named("services").up();
        backends.all().forEach(backend -> response.withData(backend.name(), backend.isConnected() ? "up" : "down"));
        return response.build();
    }
}
