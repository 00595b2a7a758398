package io.pleat.gateway.relay;

import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.pleat.v1.DedupServiceGrpc;
import io.pleat.v1.LogstreamServiceGrpc;
import io.pleat.v1.ParcodeServiceGrpc;
import io.pleat.v1.RepositoryServiceGrpc;
import io.pleat.v1.SavestreamServiceGrpc;
import io.pleat.v1.SpritefsServiceGrpc;
import io.quarkus.grpc.GrpcService;

/** Passes one format's typed service through. Each is a bean, so that Quarkus lists it in health and reflection. */
abstract class TypedProxy implements BindableService {
    private final RelayFactory relays;
    private final ServiceDescriptor service;
    private final String format;

    TypedProxy(RelayFactory relays, ServiceDescriptor service, String format) {
        this.relays = relays;
        this.service = service;
        this.format = format;
    }

    @Override
    public ServerServiceDefinition bindService() {
        return relays.passThrough(service, format);
    }

    @GrpcService
    static final class Logstream extends TypedProxy {
        Logstream(RelayFactory relays) {
            super(relays, LogstreamServiceGrpc.getServiceDescriptor(), "logstream");
        }
    }

    @GrpcService
    static final class Savestream extends TypedProxy {
        Savestream(RelayFactory relays) {
            super(relays, SavestreamServiceGrpc.getServiceDescriptor(), "savestream");
        }
    }

    @GrpcService
    static final class Dedup extends TypedProxy {
        Dedup(RelayFactory relays) {
            super(relays, DedupServiceGrpc.getServiceDescriptor(), "dedup");
        }
    }

    @GrpcService
    static final class Parcode extends TypedProxy {
        Parcode(RelayFactory relays) {
            super(relays, ParcodeServiceGrpc.getServiceDescriptor(), "parcode");
        }
    }

    @GrpcService
    static final class Repositories extends TypedProxy {
        Repositories(RelayFactory relays) {
            super(relays, RepositoryServiceGrpc.getServiceDescriptor(), "spritefs");
        }
    }

    @GrpcService
    static final class Spritefs extends TypedProxy {
        Spritefs(RelayFactory relays) {
            super(relays, SpritefsServiceGrpc.getServiceDescriptor(), "spritefs");
        }
    }
}
