package io.pleat.service.dedup;

import io.pleat.dedup.DedupFormat;
import io.pleat.service.CodecEndpoint;
import io.pleat.service.Endpoints;
import io.quarkus.grpc.GrpcService;

/** The common Codec service. */
@GrpcService
final class DedupCodec extends CodecEndpoint {
    DedupCodec(Endpoints endpoints) {
        super(new DedupFormat(), endpoints);
    }
}
