package io.pleat.service.spritefs;

import io.pleat.service.CodecEndpoint;
import io.pleat.service.Endpoints;
import io.pleat.spritefs.SpritefsFormat;
import io.quarkus.grpc.GrpcService;

/** The common Codec service. */
@GrpcService
final class SpritefsCodec extends CodecEndpoint {
    private final StorageSettings settings;

    SpritefsCodec(Endpoints endpoints, StorageSettings settings) {
        super(new SpritefsFormat(), endpoints);
        this.settings = settings;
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
