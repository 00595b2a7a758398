package io.pleat.gateway.relay;

import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.pleat.service.Operation;
import io.pleat.service.RawMessages;
import io.pleat.v1.StoreServiceGrpc;
import io.quarkus.grpc.GrpcService;

/** The Store service of the whole fleet. */
@GrpcService
final class StoreProxy implements BindableService {
    private final RelayFactory relays;

    StoreProxy(RelayFactory relays) {
        this.relays = relays;
    }

    @Override
    public ServerServiceDefinition bindService() {
        return RawMessages.bind(StoreServiceGrpc.getServiceDescriptor(), rpc -> switch (Operation.of(rpc)
                .name()) {
            case "put" -> relays.byContent(rpc);
            case "append", "get", "tail", "grep" -> relays.byStoredFormat(rpc);
            case "stat", "list", "delete", "check" -> relays.toAnyStore(rpc);
            case "gc" -> relays.gcEverywhere(rpc);
            default -> throw new IllegalStateException(rpc.getFullMethodName() + " has no route");
        });
    }
}
