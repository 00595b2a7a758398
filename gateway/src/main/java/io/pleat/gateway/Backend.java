package io.pleat.gateway;

import io.grpc.ConnectivityState;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.StreamObserver;
import io.pleat.api.Protocol;
import io.pleat.service.Refusal;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.DescribeRequest;
import io.pleat.v1.DescribeResponse;
import io.pleat.v1.FormatDescription;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One format's service: the connection to it, and what it last said of itself. */
final class Backend {
    private static final long DESCRIBE_SECONDS = 2;

    private final String name;
    private final ManagedChannel channel;
    private volatile @Nullable FormatDescription description;
    private CompletableFuture<?> asking = CompletableFuture.completedFuture(null);

    Backend(String name, String target) {
        this.name = name;
        this.channel = NettyChannelBuilder.forTarget(target, InsecureChannelCredentials.create())
                .defaultLoadBalancingPolicy("round_robin")
                .flowControlWindow(Protocol.FLOW_CONTROL_WINDOW)
                .keepAliveTime(20, TimeUnit.SECONDS)
                // Retrying would keep a copy of what each call has sent.
                .disableRetry()
                .build();
    }

    String name() {
        return name;
    }

    ManagedChannel channel() {
        return channel;
    }

    /** Kept while the service is down, so that its calls fail by name and do not go elsewhere. */
    Optional<FormatDescription> description() {
        return Optional.ofNullable(description);
    }

    boolean isConnected() {
        return channel.getState(true) == ConnectivityState.READY;
    }

    /** Reconnects now. By itself gRPC would wait up to two minutes. */
    void reconnect() {
        channel.resetConnectBackoff();
    }

    /** Asks the service to describe itself. The result completes normally whether it answers or not. */
    synchronized CompletableFuture<?> describe() {
        if (asking.isDone()) {
            CompletableFuture<?> answered = new CompletableFuture<>();
            asking = answered;
            io.grpc.Context.ROOT.run(() -> ask(() -> answered.complete(null)));
        }
        return asking;
    }

    Refusal down() {
        return new Refusal(Refusal.Reason.SERVICE_DOWN, name + "-service is unavailable");
    }

    private void ask(Runnable done) {
        CodecServiceGrpc.newStub(channel)
                .withDeadlineAfter(DESCRIBE_SECONDS, TimeUnit.SECONDS)
                .describe(DescribeRequest.getDefaultInstance(), new StreamObserver<>() {
                    @Override
                    public void onNext(DescribeResponse response) {
                        response.getFormatsList().stream()
                                .filter(format -> format.getName().equals(name))
                                .forEach(format -> description = format);
                    }

                    @Override
                    public void onError(Throwable error) {
                        done.run();
                    }

                    @Override
                    public void onCompleted() {
                        done.run();
                    }
                });
    }
}
