package io.pleat.gateway.route;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.pleat.service.RawMessages;
import io.pleat.service.Refusal;
import io.pleat.v1.CompressOptions;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.PutRequest;
import io.pleat.v1.StorePutOptions;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A request of an RPC that is routed by its content, taken apart.
 *
 * @param name empty if the request has none
 * @param options null if it has none
 * @param packed whether its data is a file of one of the formats
 */
record Upload(String name, @Nullable Message options, String mediaType, boolean packed, ByteString data) {
    /** The three streaming RPCs of the Codec service have requests of the same layout. */
    static Upload parse(ContentRoute.Purpose purpose, byte[] message) throws Refusal {
        if (purpose == ContentRoute.Purpose.PUT) {
            PutRequest put = RawMessages.parse(PutRequest.parser(), message);
            StorePutOptions options = put.getOptions();
            return new Upload(
                    put.getName(),
                    put.hasOptions() ? options : null,
                    options.getMediaType(),
                    options.getPacked(),
                    put.getData());
        }
        CompressRequest request = RawMessages.parse(CompressRequest.parser(), message);
        return new Upload(
                "",
                request.hasOptions() ? request.getOptions() : null,
                request.getOptions().getMediaType(),
                purpose != ContentRoute.Purpose.COMPRESS,
                request.getData());
    }

    /** Refuses what a service would refuse of a later request, which it is not going to see as it came. */
    void requireFollows(Upload first) throws Refusal {
        if (!name.isEmpty() && !name.equals(first.name)) {
            throw Refusal.lateName();
        }
        if (options != null
                && !options.equals(Objects.requireNonNullElse(first.options, options.getDefaultInstanceForType()))) {
            throw Refusal.lateOptions();
        }
    }

    /** The same request with other data. */
    byte[] with(ContentRoute.Purpose purpose, ByteString other) {
        if (purpose == ContentRoute.Purpose.PUT) {
            PutRequest.Builder put = PutRequest.newBuilder().setName(name).setData(other);
            return (options instanceof StorePutOptions given ? put.setOptions(given) : put)
                    .build()
                    .toByteArray();
        }
        CompressRequest.Builder request = CompressRequest.newBuilder().setData(other);
        return (options instanceof CompressOptions given ? request.setOptions(given) : request)
                .build()
                .toByteArray();
    }
}
