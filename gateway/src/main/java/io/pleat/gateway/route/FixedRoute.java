package io.pleat.gateway.route;

import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.service.Refusal;
import java.util.concurrent.CompletableFuture;

/** The route of a typed call, which always goes to one format's service. */
public final class FixedRoute extends FirstRequestRoute {
    private final Backends backends;
    private final String format;

    public FixedRoute(Backends backends, String format) {
        this.backends = backends;
        this.format = format;
    }

    @Override
    public boolean needsMore() {
        return false;
    }

    @Override
    public CompletableFuture<?> prepare() {
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public Backend choose() throws Refusal {
        return backends.forFormat(format);
    }
}
