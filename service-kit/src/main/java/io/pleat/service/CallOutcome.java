package io.pleat.service;

import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;

/** How a call ends. */
public record CallOutcome(Status status, Metadata trailers) {
    /**
     * Ends a call, unless gRPC has. After an oversized message gRPC sends trailers itself, and more headers on that
     * stream would make Netty drop the connection with all its other calls.
     */
    public void close(ServerCall<?, ?> call) {
        if (!call.isCancelled()) {
            call.close(status, trailers);
        }
    }
}
