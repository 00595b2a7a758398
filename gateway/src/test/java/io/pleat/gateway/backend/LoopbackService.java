package io.pleat.gateway.backend;

import grpc.health.v1.HealthGrpc;
import grpc.health.v1.HealthOuterClass.HealthCheckRequest;
import grpc.health.v1.HealthOuterClass.HealthCheckResponse;
import grpc.health.v1.HealthOuterClass.HealthCheckResponse.ServingStatus;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.DescribeRequest;
import io.pleat.v1.DescribeResponse;
import io.pleat.v1.FormatDescription;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** A gRPC server on loopback that answers health checks and Describe as a test tells it to. */
public final class LoopbackService implements AutoCloseable {
    final InetAddress address;
    final int port;
    volatile ServingStatus status = ServingStatus.SERVING;
    volatile boolean silent;
    public volatile boolean failing;
    private final Server server;

    public LoopbackService(FormatDescription.Builder description) throws IOException {
        this("127.0.0.1", 0, description.build());
    }

    LoopbackService(String host, int port, FormatDescription description) throws IOException {
        this.address = InetAddress.getAllByName(host)[0];
        this.server = NettyServerBuilder.forAddress(new InetSocketAddress(address, port))
                .addService(new HealthGrpc.HealthImplBase() {
                    @Override
                    public void check(HealthCheckRequest request, StreamObserver<HealthCheckResponse> responses) {
                        answer(
                                HealthCheckResponse.newBuilder()
                                        .setStatus(status)
                                        .build(),
                                responses);
                    }
                })
                .addService(new CodecServiceGrpc.CodecServiceImplBase() {
                    @Override
                    public void describe(DescribeRequest request, StreamObserver<DescribeResponse> responses) {
                        answer(
                                DescribeResponse.newBuilder()
                                        .addFormats(description)
                                        .build(),
                                responses);
                    }
                })
                .build()
                .start();
        this.port = server.getPort();
    }

    public String target() {
        return address.getHostAddress() + ":" + port;
    }

    private <R> void answer(R response, StreamObserver<R> responses) {
        if (failing) {
            responses.onError(Status.UNAVAILABLE.asException());
        } else if (!silent) {
            responses.onNext(response);
            responses.onCompleted();
        }
    }

    @Override
    public void close() {
        server.shutdownNow();
    }
}
