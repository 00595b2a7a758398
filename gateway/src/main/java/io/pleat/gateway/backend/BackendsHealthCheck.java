package io.pleat.gateway.backend;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** Shows the state of each service and shard. The gateway stays ready without them, so that it can name the one that is down. */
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
        backends.services().forEach(service -> response.withData(service.format(), state(service)));
        for (int index = 0; index < backends.shards().size(); index++) {
            Backend shard = backends.shards().get(index);
            response.withData(shard.format() + "-shard-" + index, state(shard));
        }
        return response.build();
    }

    private static String state(Backend backend) {
        return backend.isUp() ? "up" : "down";
    }
}
