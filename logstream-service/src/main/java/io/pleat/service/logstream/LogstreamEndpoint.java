package io.pleat.service.logstream;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.pleat.api.ChunkInput;
import io.pleat.api.Messages;
import io.pleat.api.Protocol;
import io.pleat.core.FormatException;
import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.store.Selection;
import io.pleat.logstream.LogstreamInputStream;
import io.pleat.logstream.LogstreamOptions;
import io.pleat.logstream.LogstreamOutputStream;
import io.pleat.service.Call;
import io.pleat.service.Endpoints;
import io.pleat.service.Refusal;
import io.pleat.service.store.ServedStore;
import io.pleat.v1.DecodeLogRequest;
import io.pleat.v1.DecodeLogResponse;
import io.pleat.v1.EncodeLogOptions;
import io.pleat.v1.EncodeLogRequest;
import io.pleat.v1.EncodeLogResponse;
import io.pleat.v1.LogstreamServiceGrpc;
import io.quarkus.grpc.GrpcService;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** The typed service: live logs, answered request by request. */
@GrpcService
final class LogstreamEndpoint implements BindableService {
    private static final int DEFAULT_WINDOW = 256 << 10;

    /** More than the largest request can grow when it does not compress. */
    private static final int MOST_GROWTH = 32 << 10;

    private static final int DECODE_PIECE = 16 << 10;

    private final Endpoints endpoints;
    private final ServedStore store;

    LogstreamEndpoint(Endpoints endpoints, ServedStore store) {
        this.endpoints = endpoints;
        this.store = store;
    }

    @Override
    public ServerServiceDefinition bindService() {
        return endpoints
                .serve(LogstreamServiceGrpc.getServiceDescriptor(), "logstream")
                .with(LogstreamServiceGrpc.getEncodeLogMethod(), LogstreamEndpoint::encode)
                .with(LogstreamServiceGrpc.getDecodeLogMethod(), this::decode)
                .build();
    }

    private static void encode(Call<EncodeLogRequest, EncodeLogResponse> call) throws IOException {
        EncodeLogOptions asked = call.peek().getOptions();
        LogstreamOptions options = Refusal.unlessInvalid(() -> new LogstreamOptions(
                Messages.fromMessage(asked.getLevel()),
                asked.getWindowBytes() == 0 ? DEFAULT_WINDOW : asked.getWindowBytes(),
                0));
        // The log passes on each write as one write, so one request gives one response.
        OutputStream responses = new BulkOutputStream() {
            @Override
            protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
                call.send(EncodeLogResponse.newBuilder()
                        .setData(UnsafeByteOperations.unsafeWrap(bytes, offset, length))
                        .build());
            }
        };
        OutputStream log = new LogstreamOutputStream(responses, options, call.workspace());
        for (EncodeLogRequest request; (request = call.receive()) != null; ) {
            if (request.getData().isEmpty()) {
                call.send(EncodeLogResponse.getDefaultInstance());
            } else {
                log.write(request.getData().toByteArray());
            }
        }
        call.reportSizes(call.bytesIn(), call.bytesOut());
    }

    private void decode(Call<DecodeLogRequest, DecodeLogResponse> call) throws IOException {
        call.allowExtraData(MOST_GROWTH);
        String name = call.peek().getName();
        if (!name.isEmpty()) {
            ServedStore.inPlaceOfData(call, () -> decodeStored(name, call));
            return;
        }
        Answers answers = new Answers(call);
        InputStream log = new LogstreamInputStream(new ChunkInput(answers::finishAndReceive), call.workspace());
        byte[] piece = new byte[DECODE_PIECE];
        try {
            for (int count; (count = log.read(piece)) >= 0; ) {
                answers.add(ByteString.copyFrom(piece, 0, count));
            }
        } catch (FormatException e) {
            answers.finish();
            throw e;
        }
        call.reportSizes(call.bytesOut(), call.bytesIn());
    }

    private void decodeStored(String name, Call<?, DecodeLogResponse> call) throws IOException {
        OutputStream out = call.output(data ->
                DecodeLogResponse.newBuilder().setData(data).setMore(true).build());
        store.get(name, Selection.ALL, out, call.workspace());
        call.send(DecodeLogResponse.getDefaultInstance());
    }

    /**
     * Marks the last response to each request. The reader asks for more input only when it has given all it can, so
     * that is when an answer is complete.
     */
    private static final class Answers {
        private final Call<DecodeLogRequest, DecodeLogResponse> call;
        private @Nullable ByteString unsent;

        Answers(Call<DecodeLogRequest, DecodeLogResponse> call) {
            this.call = call;
        }

        @Nullable
        ByteString finishAndReceive() throws IOException {
            finish();
            DecodeLogRequest request = call.receive();
            unsent = request == null ? null : ByteString.EMPTY;
            return request == null ? null : request.getData();
        }

        void add(ByteString plain) throws IOException {
            ByteString held = requireNonNull(unsent);
            if (held.size() + plain.size() > Protocol.CHUNK_BYTES) {
                call.send(DecodeLogResponse.newBuilder()
                        .setData(held)
                        .setMore(true)
                        .build());
                held = ByteString.EMPTY;
            }
            unsent = held.concat(plain);
        }

        void finish() throws IOException {
            if (unsent != null) {
                call.send(DecodeLogResponse.newBuilder().setData(unsent).build());
                unsent = null;
            }
        }
    }
}
