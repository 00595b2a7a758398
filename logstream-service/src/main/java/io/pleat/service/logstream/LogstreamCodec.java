package io.pleat.service.logstream;

import io.pleat.logstream.LogstreamFormat;
import io.pleat.service.CodecEndpoint;
import io.pleat.service.Endpoints;
import io.quarkus.grpc.GrpcService;

/** The common Codec service. */
@GrpcService
final class LogstreamCodec extends CodecEndpoint {
    LogstreamCodec(Endpoints endpoints) {
        super(new LogstreamFormat(), endpoints);
    }
}
