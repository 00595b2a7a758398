package io.pleat.gateway.route;

import io.pleat.gateway.access.Grant;
import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.service.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Finds the service for one call, if need be from its first requests. The relay calls {@link #add} while the route
 * {@link #needsMore}, then {@link #prepare}, {@link #authorize}, {@link #choose} and {@link #keptRequests}.
 */
public interface Route {
    /** Whether {@link #choose} needs another request first. */
    boolean needsMore();

    /** Shows it a request, which it keeps. */
    void add(byte[] request) throws IOException;

    /** Throws if the grant does not cover the call. Asked again for each message, so it must be quick. */
    void authorize(Grant grant) throws Refusal;

    /** Decides, with the requests it has been shown. */
    Backend choose() throws IOException;

    /** What to send to the chosen service in place of the requests that were kept. */
    List<byte[]> keptRequests();

    /** Completes when the route knows all it can about the services. */
    CompletableFuture<?> prepare();

    /** The route of a typed call, which needs no request. */
    record Fixed(Backends backends, String format) implements Route {
        @Override
        public boolean needsMore() {
            return false;
        }

        @Override
        public void add(byte[] request) {
            throw new IllegalStateException("a fixed route asks for no request");
        }

        @Override
        public void authorize(Grant grant) {
            // Any token may make a call that stores nothing.
        }

        @Override
        public Backend choose() throws Refusal {
            return backends.forFormat(format);
        }

        @Override
        public List<byte[]> keptRequests() {
            return List.of();
        }

        @Override
        public CompletableFuture<?> prepare() {
            return CompletableFuture.completedFuture(null);
        }
    }
}
