package io.pleat.gateway.route;

import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.service.Refusal;
import java.util.concurrent.CompletableFuture;

/** The route of a call on the store that needs no format, such as a listing. Any service with a store will do. */
public final class CatalogRoute extends FirstRequestRoute {
    private final Backends backends;

    public CatalogRoute(Backends backends) {
        this.backends = backends;
    }

    @Override
    public CompletableFuture<?> prepare() {
        return backends.askForStore();
    }

    @Override
    public Backend choose() throws Refusal {
        return backends.storingInTurn().get(0);
    }
}
