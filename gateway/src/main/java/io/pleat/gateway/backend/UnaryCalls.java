package io.pleat.gateway.backend;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The gateway's own questions to a service. */
final class UnaryCalls {
    private UnaryCalls() {}

    /** The result is empty if the call fails or takes too long. It never completes exceptionally. */
    static <Q, R> CompletableFuture<Optional<R>> ask(
            Channel channel, MethodDescriptor<Q, R> method, Q request, Duration limit) {
        return call(channel, method, request, CallOptions.DEFAULT.withDeadlineAfter(limit))
                .handle((response, failure) -> Optional.ofNullable(response));
    }

    /** The result fails with gRPC's exception for the call's status. */
    static <Q, R> CompletableFuture<R> call(
            Channel channel, MethodDescriptor<Q, R> method, Q request, CallOptions options) {
        CompletableFuture<R> answer = new CompletableFuture<>();
        StreamObserver<R> observer = new StreamObserver<>() {
            @Override
            public void onNext(R response) {
                answer.complete(response);
            }

            @Override
            public void onError(Throwable error) {
                answer.completeExceptionally(error);
            }

            @Override
            public void onCompleted() {
                if (!answer.isDone()) {
                    onError(Status.INTERNAL.asException());
                }
            }
        };
        // Many callers may wait for one answer, so it must not be cancelled with the one that asked first.
        Context.ROOT.run(() -> ClientCalls.asyncUnaryCall(channel.newCall(method, options), request, observer));
        return answer;
    }
}
