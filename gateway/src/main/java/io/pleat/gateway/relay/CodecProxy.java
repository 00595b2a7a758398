package io.pleat.gateway.relay;

import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.pleat.gateway.backend.Backends;
import io.pleat.service.RawMessages;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.DescribeResponse;
import io.quarkus.grpc.GrpcService;

/** The Codec service of the whole fleet. */
@GrpcService
final class CodecProxy implements BindableService {
    private final RelayFactory relays;
    private final Backends backends;

    CodecProxy(RelayFactory relays, Backends backends) {
        this.relays = relays;
        this.backends = backends;
    }

    @Override
    public ServerServiceDefinition bindService() {
        return RawMessages.bind(CodecServiceGrpc.getServiceDescriptor(), rpc -> {
            if (rpc.getFullMethodName()
                    .equals(CodecServiceGrpc.getDescribeMethod().getFullMethodName())) {
                return ServerCalls.asyncUnaryCall((request, responses) -> describe(responses));
            }
            return relays.byContent(rpc);
        });
    }

    private void describe(StreamObserver<byte[]> responses) {
        Runnable answer = () -> {
            responses.onNext(DescribeResponse.newBuilder()
                    .addAllFormats(backends.descriptions())
                    .build()
                    .toByteArray());
            responses.onCompleted();
        };
        var unused = backends.askUndescribed().thenRunAsync(answer, RelayFactory.eventLoop());
    }
}
