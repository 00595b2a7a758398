package io.pleat.service.savestream;

import io.pleat.savestream.SavestreamFormat;
import io.pleat.service.CodecEndpoint;
import io.pleat.service.Endpoints;
import io.quarkus.grpc.GrpcService;

/** The common Codec service. */
@GrpcService
final class SavestreamCodec extends CodecEndpoint {
    SavestreamCodec(Endpoints endpoints) {
        super(new SavestreamFormat(), endpoints);
    }
}
