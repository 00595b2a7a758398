package io.pleat.service.spritefs;

import io.pleat.core.Format;
import io.pleat.service.CodecEndpoint;
import io.pleat.service.Endpoints;
import io.pleat.service.store.ServedStore;
import io.pleat.spritefs.SpritefsFormat;
import io.quarkus.grpc.GrpcService;
import jakarta.enterprise.inject.Produces;

/** The common Codec service. */
@GrpcService
final class SpritefsCodec extends CodecEndpoint {
    private final StorageSettings settings;

    SpritefsCodec(Endpoints endpoints, ServedStore store, StorageSettings settings) {
        super(format(), endpoints, store.isConfigured());
        this.settings = settings;
    }

    /** The format that this service keeps in the store. */
    @Produces
    static Format format() {
        return new SpritefsFormat();
    }

    @Override
    protected int shards() {
        return settings.shards();
    }

    @Override
    protected boolean holdsData() {
        return Shard.hasNames(settings.data());
    }
}
