package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.ByteString;
import com.google.rpc.ErrorInfo;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.ProtoMethodDescriptorSupplier;
import io.grpc.stub.BlockingClientCall;
import io.pleat.api.Messages;
import io.pleat.v1.CodecProto;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.CompressOptions;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.CompressResponse;
import io.pleat.v1.DecompressRequest;
import io.pleat.v1.DecompressResponse;
import io.pleat.v1.EncodeLogRequest;
import io.pleat.v1.EncodeLogResponse;
import io.pleat.v1.Guard;
import io.pleat.v1.LogstreamServiceGrpc;
import io.pleat.v1.Summary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** The Codec calls, and their errors, in a line each. */
final class Api {
    record Result(ByteString data, Summary summary) {
        byte[] bytes() {
            return data.toByteArray();
        }
    }

    private Api() {}

    static CompressRequest request(String mediaType, ByteString data) {
        return CompressRequest.newBuilder()
                .setOptions(CompressOptions.newBuilder().setMediaType(mediaType))
                .setData(data)
                .build();
    }

    static Result compress(Channel channel, String mediaType, byte[] plain, int chunk) throws Exception {
        List<CompressResponse> responses = Calls.exchange(
                channel,
                CodecServiceGrpc.getCompressMethod(),
                Calls.chunks(plain, chunk, data -> request(mediaType, data)));
        return new Result(
                ByteString.copyFrom(Calls.join(responses, CompressResponse::getData)),
                responses.get(responses.size() - 1).getSummary());
    }

    static Result decompress(Channel channel, byte[] packed, int chunk) throws Exception {
        List<DecompressResponse> responses = Calls.exchange(
                channel,
                CodecServiceGrpc.getDecompressMethod(),
                Calls.chunks(
                        packed,
                        chunk,
                        data -> DecompressRequest.newBuilder().setData(data).build()));
        return new Result(
                ByteString.copyFrom(Calls.join(responses, DecompressResponse::getData)),
                responses.get(responses.size() - 1).getSummary());
    }

    /** Compresses and restores. Returns the summary of the first. */
    static Summary roundTrip(Channel channel, String mediaType, byte[] plain) throws Exception {
        Result packed = compress(channel, mediaType, plain, 100_000);
        assertThat(decompress(channel, packed.bytes(), 100_000).bytes()).isEqualTo(plain);
        return packed.summary();
    }

    static EncodeLogRequest line(String text) {
        return EncodeLogRequest.newBuilder()
                .setData(ByteString.copyFromUtf8(text))
                .build();
    }

    /** A live log that has been admitted and has answered once. */
    static BlockingClientCall<EncodeLogRequest, EncodeLogResponse> openLog(Channel channel) throws Exception {
        BlockingClientCall<EncodeLogRequest, EncodeLogResponse> log =
                Calls.open(channel, LogstreamServiceGrpc.getEncodeLogMethod());
        log.write(line("opened\n"));
        assertThat(log.read().getData()).isNotEmpty();
        return log;
    }

    static Guard guardOf(MethodDescriptor<?, ?> rpc) {
        return ((ProtoMethodDescriptorSupplier) rpc.getSchemaDescriptor())
                .getMethodDescriptor()
                .getOptions()
                .getExtension(CodecProto.guard);
    }

    /** Checks that a call fails with this code and reason. Returns the error's metadata, and its text as "message". */
    static Map<String, String> fails(Status.Code code, String reason, ThrowingCallable call) {
        StatusException error = catchThrowableOfType(StatusException.class, () -> {
            try {
                call.call();
            } catch (StatusRuntimeException fromStub) {
                throw fromStub.getStatus().asException(fromStub.getTrailers());
            }
        });
        assertThat(error).as("the call's error").isNotNull();
        assertThat(error.getStatus().getCode()).as(error.getMessage()).isEqualTo(code);
        ErrorInfo info =
                Messages.errorInfo(error.getStatus(), error.getTrailers()).orElse(ErrorInfo.getDefaultInstance());
        assertThat(info.getReason()).as(error.getMessage()).isEqualTo(reason);
        Map<String, String> details = new HashMap<>(info.getMetadataMap());
        details.put("message", error.getStatus().getDescription());
        return details;
    }
}
