package io.pleat.gateway;

import io.grpc.ManagedChannel;
import io.pleat.service.Refusal;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.DescribeRequest;
import io.pleat.v1.DescribeResponse;
import io.pleat.v1.FormatDescription;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One format's service, or one shard of it: its replicas, and what it last said of itself. */
final class Backend {
    private static final long DESCRIBE_SECONDS = 2;

    private final String name;
    private final Replicas replicas;
    private volatile @Nullable FormatDescription description;
    private CompletableFuture<?> asking = CompletableFuture.completedFuture(null);

    Backend(String name, Replicas replicas) {
        this.name = name;
        this.replicas = replicas;
    }

    String name() {
        return name;
    }

    Replicas replicas() {
        return replicas;
    }

    /** The channel for the next call. */
    ManagedChannel channel() throws Refusal {
        return replicas.next().orElseThrow(this::down).channel();
    }

    /** Kept while the service is down, so that its calls fail by name and do not go elsewhere. */
    Optional<FormatDescription> description() {
        return Optional.ofNullable(description);
    }

    boolean isConnected() {
        return replicas.isConnected();
    }

    /** Asks the service to describe itself. The result completes normally whether it answers or not. */
    synchronized CompletableFuture<?> describe() {
        Optional<Replica> replica = replicas.next();
        if (asking.isDone() && replica.isPresent()) {
            CompletableFuture<?> answered = new CompletableFuture<>();
            asking = answered;
            io.grpc.Context.ROOT.run(() -> CodecServiceGrpc.newStub(
                            replica.get().channel())
                    .withDeadlineAfter(DESCRIBE_SECONDS, TimeUnit.SECONDS)
                    .describe(
                            DescribeRequest.getDefaultInstance(),
                            new ResponseObserver<>(this::keep, () -> answered.complete(null))));
        }
        return asking;
    }

    Refusal down() {
        return new Refusal(Refusal.Reason.SERVICE_DOWN, name + "-service is unavailable");
    }

    private void keep(DescribeResponse response) {
        response.getFormatsList().stream()
                .filter(format -> format.getName().equals(name))
                .forEach(format -> description = format);
    }
}
