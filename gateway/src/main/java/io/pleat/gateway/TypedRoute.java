package io.pleat.gateway;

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
abstract class TypedRoute implements BindableService {
    private final Relays relays;
    private final ServiceDescriptor service;
    private final String format;

    TypedRoute(Relays relays, ServiceDescriptor service, String format) {
        this.relays = relays;
        this.service = service;
        this.format = format;
    }

    @Override
    public ServerServiceDefinition bindService() {
        return relays.passThrough(service, format);
    }

    @GrpcService
    static final class Logstream extends TypedRoute {
        Logstream(Relays relays) {
            super(relays, LogstreamServiceGrpc.getServiceDescriptor(), "logstream");
        }
    }

    @GrpcService
    static final class Savestream extends TypedRoute {
        Savestream(Relays relays) {
            super(relays, SavestreamServiceGrpc.getServiceDescriptor(), "savestream");
        }
    }

    @GrpcService
    static final class Dedup extends TypedRoute {
        Dedup(Relays relays) {
            super(relays, DedupServiceGrpc.getServiceDescriptor(), "dedup");
        }
    }

    @GrpcService
    static final class Parcode extends TypedRoute {
        Parcode(Relays relays) {
            super(relays, ParcodeServiceGrpc.getServiceDescriptor(), "parcode");
        }
    }

    @GrpcService
    static final class Repositories extends TypedRoute {
        Repositories(Relays relays) {
            super(relays, RepositoryServiceGrpc.getServiceDescriptor(), "spritefs");
        }
    }

    @GrpcService
    static final class Spritefs extends TypedRoute {
        Spritefs(Relays relays) {
            super(relays, SpritefsServiceGrpc.getServiceDescriptor(), "spritefs");
        }
    }
}
