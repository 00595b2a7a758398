package io.pleat.service.spritefs;

import io.pleat.service.CodecEndpoint;
import io.pleat.service.Endpoints;
import io.pleat.spritefs.SpritefsFormat;
import io.quarkus.grpc.GrpcService;

/** The common Codec service. */
@GrpcService
final class SpritefsCodec extends CodecEndpoint {
    SpritefsCodec(Endpoints endpoints) {
        super(new SpritefsFormat(), endpoints);
    }
}
