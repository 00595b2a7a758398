package io.pleat.gateway.route;

import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.service.Operation;
import io.pleat.service.Refusal;
import java.util.concurrent.CompletableFuture;

/** The route of a call on a repository or a named stream, whose name decides the shard. */
public final class ShardRoute extends FirstRequestRoute {
    private final Backends backends;
    private final Operation operation;

    public ShardRoute(Backends backends, Operation operation) {
        this.backends = backends;
        this.operation = operation;
    }

    @Override
    public CompletableFuture<?> prepare() {
        return backends.askShards();
    }

    @Override
    public Backend choose() throws Refusal {
        return backends.owner(operation.nameIn(firstRequest()));
    }
}
