package io.pleat.gateway.relay;

import io.grpc.MethodDescriptor;
import io.pleat.service.CallMetrics;
import io.pleat.service.Operation;
import java.io.InputStream;
import java.util.Map;

/**
 * An RPC that the gateway relays.
 *
 * @param toService how to call it. Responses arrive unread, so that memory can be reserved before they are copied.
 * @param unrouted the meters of a call whose format is not yet known
 * @param byFormat the meters of each format that it can go to
 */
record RelayedMethod(
        MethodDescriptor<byte[], InputStream> toService,
        Operation operation,
        CallMetrics unrouted,
        Map<String, CallMetrics> byFormat) {
    private static final MethodDescriptor.Marshaller<InputStream> UNREAD = new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(InputStream message) {
            return message;
        }

        @Override
        public InputStream parse(InputStream message) {
            return message;
        }
    };

    static RelayedMethod of(
            MethodDescriptor<byte[], byte[]> rpc, CallMetrics unrouted, Map<String, CallMetrics> byFormat) {
        // gRPC holds back the headers of a call with one request until that is sent, so it would never be ready.
        MethodDescriptor<byte[], InputStream> toService = rpc.toBuilder(rpc.getRequestMarshaller(), UNREAD)
                .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                .build();
        return new RelayedMethod(toService, Operation.of(rpc), unrouted, byFormat);
    }

    CallMetrics metrics(String format) {
        return byFormat.getOrDefault(format, unrouted);
    }
}
