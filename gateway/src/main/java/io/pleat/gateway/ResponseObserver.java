package io.pleat.gateway;

import io.grpc.stub.StreamObserver;
import java.util.function.Consumer;

/** Receives the answer to a question of the gateway's own. {@code done} runs whether there was one or not. */
record ResponseObserver<R>(Consumer<R> receiver, Runnable done) implements StreamObserver<R> {
    @Override
    public void onNext(R response) {
        receiver.accept(response);
    }

    @Override
    public void onError(Throwable error) {
        done.run();
    }

    @Override
    public void onCompleted() {
        done.run();
    }
}
