package example;

import com.google.protobuf.ByteString;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.pleat.v1.BuildFileRequest;
import io.pleat.v1.BuildFileResponse;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.CompressResponse;
import io.pleat.v1.DecompressRequest;
import io.pleat.v1.DecompressResponse;
import io.pleat.v1.ParcodeServiceGrpc;
import io.pleat.v1.QueryFileRequest;
import io.pleat.v1.QueryFileResponse;
import io.pleat.v1.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/** Streams a file through Pleat and back, then asks a parcode file for one value. */
public final class Client {
    private static final int PIECE_BYTES = 256 << 10;

    private Client() {}

    public static void main(String[] args) throws IOException, InterruptedException, StatusException {
        if (args.length != 4) {
            System.err.println("usage: java -jar client.jar ADDRESS FILE PACKED RESTORED");
            System.exit(2);
        }
        ManagedChannel channel = Grpc.newChannelBuilder(args[0], InsecureChannelCredentials.create())
                .build();
        try {
            var codec = CodecServiceGrpc.newBlockingV2Stub(channel);
            Summary summary = transfer(
                            codec.compress(),
                            Path.of(args[1]),
                            piece -> CompressRequest.newBuilder().setData(piece).build(),
                            CompressResponse::getData,
                            Path.of(args[2]))
                    .getSummary();
            System.out.printf("%s: %d -> %d bytes%n", summary.getFormat(), summary.getBytesIn(), summary.getBytesOut());
            transfer(
                    codec.decompress(),
                    Path.of(args[2]),
                    piece -> DecompressRequest.newBuilder().setData(piece).build(),
                    DecompressResponse::getData,
                    Path.of(args[3]));
            System.out.println("/primes/2: " + query(channel, "{\"primes\": [2, 3, 5, 7]}", "/primes/2"));
        } finally {
            channel.shutdownNow();
        }
    }

    /**
     * Sends on one thread and receives on another; a write blocks while the server is behind. Returns the last
     * response.
     */
    private static <Q, R> R transfer(
            BlockingClientCall<Q, R> call,
            Path source,
            Function<ByteString, Q> request,
            Function<R, ByteString> data,
            Path target)
            throws IOException, InterruptedException, StatusException {
        Thread sender = new Thread(() -> {
            try (InputStream in = Files.newInputStream(source)) {
                byte[] piece = new byte[PIECE_BYTES];
                for (int size; (size = in.read(piece)) != -1; ) {
                    if (!call.write(request.apply(ByteString.copyFrom(piece, 0, size)))) {
                        return; // The call has ended, and read says how.
                    }
                }
                call.halfClose();
            } catch (IOException | InterruptedException | StatusException e) {
                call.cancel("could not send " + source, e);
            }
        });
        sender.start();
        R last = null;
        try (OutputStream out = Files.newOutputStream(target)) {
            for (R response; (response = call.read()) != null; last = response) {
                data.apply(response).writeTo(out);
            }
        }
        return last;
    }

    /** The document is small, so each call can send all before it reads. */
    private static String query(ManagedChannel channel, String json, String pointer)
            throws InterruptedException, StatusException {
        var parcode = ParcodeServiceGrpc.newBlockingV2Stub(channel);
        var build = parcode.buildFile();
        build.write(BuildFileRequest.newBuilder()
                .setData(ByteString.copyFromUtf8(json))
                .build());
        build.halfClose();

        var query = parcode.queryFile();
        for (BuildFileResponse piece; (piece = build.read()) != null; ) {
            query.write(QueryFileRequest.newBuilder().setData(piece.getData()).build());
        }
        query.write(QueryFileRequest.newBuilder().setValue(pointer).build());
        query.halfClose();

        ByteString value = ByteString.EMPTY;
        for (QueryFileResponse response; (response = query.read()) != null; ) {
            if (!response.getEnd().getErrorReason().isEmpty()) {
                throw new IllegalArgumentException(response.getEnd().getErrorMessage());
            }
            value = value.concat(response.getData());
        }
        return value.toStringUtf8();
    }
}
