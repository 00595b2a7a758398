package io.pleat.service.parcode;

import io.pleat.parcode.ParcodeFormat;
import io.pleat.service.CodecEndpoint;
import io.pleat.service.Endpoints;
import io.quarkus.grpc.GrpcService;

/** The common Codec service. */
@GrpcService
final class ParcodeCodec extends CodecEndpoint {
    ParcodeCodec(Endpoints endpoints) {
        super(new ParcodeFormat(), endpoints);
    }
}
