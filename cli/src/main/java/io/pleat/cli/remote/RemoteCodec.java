package io.pleat.cli.remote;

import com.google.protobuf.ByteString;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ClientCalls;
import io.pleat.api.Messages;
import io.pleat.api.Protocol;
import io.pleat.cli.codec.Codec;
import io.pleat.cli.shell.Failure;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.internal.MeteredOutput;
import io.pleat.core.internal.Time;
import io.pleat.core.internal.Workers;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.CompressOptions;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.CompressResponse;
import io.pleat.v1.DecompressRequest;
import io.pleat.v1.DecompressResponse;
import io.pleat.v1.InspectRequest;
import io.pleat.v1.ReadOptions;
import io.pleat.v1.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Calls a gateway, and checks each result against the server's own counts and checksum. */
public final class RemoteCodec implements Codec {
    private final String address;
    private final ManagedChannel channel;

    public RemoteCodec(String address, ManagedChannel channel) {
        this.address = address;
        this.channel = channel;
    }

    @Override
    public Result compress(
            InputStream plain, OutputStream packed, String mediaType, Options options, Workspace workspace)
            throws IOException {
        MeteredInput in = new MeteredInput(plain);
        MeteredOutput out = new MeteredOutput(packed);
        CompressOptions asked = CompressOptions.newBuilder()
                .setMediaType(mediaType)
                .setLevel(Messages.toMessage(options.level()))
                .setBare(options.bare())
                .build();
        CompressResponse last = exchange(
                CodecServiceGrpc.getCompressMethod(),
                in,
                data -> CompressRequest.newBuilder()
                        .setOptions(asked)
                        .setData(data)
                        .build(),
                response -> response.getData().writeTo(out));
        return verified(last.getSummary(), in.count(), out.count(), in.crc32c());
    }

    @Override
    public Result decompress(InputStream packed, OutputStream plain, String mediaType, Workspace workspace)
            throws IOException {
        MeteredInput in = new MeteredInput(packed);
        MeteredOutput out = new MeteredOutput(plain);
        ReadOptions asked = ReadOptions.newBuilder().setMediaType(mediaType).build();
        DecompressResponse last = exchange(
                CodecServiceGrpc.getDecompressMethod(),
                in,
                data -> DecompressRequest.newBuilder()
                        .setOptions(asked)
                        .setData(data)
                        .build(),
                response -> response.getData().writeTo(out));
        return verified(last.getSummary(), in.count(), out.count(), out.crc32c());
    }

    @Override
    public Report inspect(InputStream packed, String mediaType, Workspace workspace) throws IOException {
        ReadOptions asked = ReadOptions.newBuilder().setMediaType(mediaType).build();
        return Messages.fromMessage(exchange(
                CodecServiceGrpc.getInspectMethod(),
                packed,
                data -> InspectRequest.newBuilder()
                        .setOptions(asked)
                        .setData(data)
                        .build(),
                response -> {}));
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }

    private interface Receiver<R> {
        void accept(R response) throws IOException;
    }

    /** Sends on one thread and receives on this one. Returns the last response. */
    private <Q, R> R exchange(
            MethodDescriptor<Q, R> method, InputStream in, Function<ByteString, Q> request, Receiver<R> receiver)
            throws IOException {
        BlockingClientCall<Q, R> call = ClientCalls.blockingBidiStreamingCall(channel, method, CallOptions.DEFAULT);
        AtomicReference<IOException> inputError = new AtomicReference<>();
        Workers.daemons("pleat-send")
                .newThread(() -> send(call, in, request, inputError))
                .start();
        try {
            R last = null;
            for (R response; (response = call.read()) != null; last = response) {
                receiver.accept(response);
            }
            if (last == null) {
                throw new Failure(address, "the server gave no answer");
            }
            return last;
        } catch (StatusException e) {
            throw Objects.requireNonNullElseGet(inputError.get(), () -> explain(e));
        } catch (InterruptedException e) {
            throw Time.interrupted();
        } finally {
            call.cancel("the command has ended", null);
        }
    }

    private static <Q> void send(
            BlockingClientCall<Q, ?> call,
            InputStream in,
            Function<ByteString, Q> request,
            AtomicReference<IOException> inputError) {
        try {
            byte[] chunk = new byte[Protocol.CHUNK_BYTES];
            int count;
            do {
                count = in.readNBytes(chunk, 0, chunk.length);
            } while (call.write(request.apply(ByteString.copyFrom(chunk, 0, count))) && count == chunk.length);
            call.halfClose();
        } catch (IOException e) {
            inputError.set(e);
            call.cancel("the input failed", e);
        } catch (StatusException | InterruptedException | IllegalStateException ended) {
            // The call is over, and the receiving thread has the reason.
        }
    }

    private IOException explain(StatusException error) {
        Status status = error.getStatus();
        String description = Objects.requireNonNullElse(
                status.getDescription(), status.getCode().name());
        if (Messages.errorInfo(status, error.getTrailers()).isPresent()) {
            return new IOException(description);
        }
        Throwable cause = status.getCause();
        while (cause != null && cause.getCause() != null) {
            cause = cause.getCause();
        }
        String detail = cause == null || cause.getMessage() == null ? description : cause.getMessage();
        if (detail.startsWith("not an SSL/TLS record")) {
            return new Failure(address, "the server does not use TLS");
        }
        String line = detail.lines().findFirst().orElse("").replaceFirst("^finishConnect.*?: ", "");
        if (Stream.iterate(status.getCause(), Objects::nonNull, Throwable::getCause)
                .anyMatch(SSLException.class::isInstance)) {
            return new Failure(address, "TLS failed: " + line);
        }
        return new Failure(
                address,
                line.startsWith("Network closed")
                        ? "the server closed the connection; if it uses TLS, add --ca or --tls"
                        : "no Pleat gateway answers here: " + line);
    }

    private Result verified(Summary summary, long bytesIn, long bytesOut, int plainCrc32c) throws Failure {
        if (summary.getBytesIn() != bytesIn
                || summary.getBytesOut() != bytesOut
                || summary.getPlainCrc32C() != plainCrc32c) {
            throw new Failure(
                    address, "the bytes changed on the way: the server's counts or checksum differ from ours");
        }
        return new Result(summary.getFormat(), bytesIn, bytesOut);
    }
}
