package io.pleat.bench;

import static io.pleat.bench.measure.Results.format;

import com.google.protobuf.ByteString;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.pleat.api.Protocol;
import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Tools;
import io.pleat.harness.Calls;
import io.pleat.harness.Node;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.DecompressRequest;
import io.pleat.v1.DecompressResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** 5 GiB through the gateway and straight back, with heaps of 128 MiB. */
final class BigStreamSuite implements Main.Suite {
    private static final long BYTES = 5L << 30;

    @Override
    public void run(Results results) throws Exception {
        List<String> small = List.of("-Xmx128m");
        try (Node service = new Node("logstream-service", small);
                Node gateway = Node.gateway(Map.of("logstream", service.address()), small)) {
            Node.start(service);
            Node.start(gateway);
            CRC32C sent = new CRC32C();
            CRC32C received = new CRC32C();
            long start = System.nanoTime();

            var compress = Calls.open(gateway.channel(), CodecServiceGrpc.getCompressMethod());
            var decompress = Calls.open(gateway.channel(), CodecServiceGrpc.getDecompressMethod());
            Calls.sendAll(compress, requests(sent));
            Calls.sendAll(
                    decompress,
                    Stream.generate(() -> next(compress))
                            .takeWhile(Optional::isPresent)
                            .map(response -> DecompressRequest.newBuilder()
                                    .setData(response.orElseThrow().getData())
                                    .build())
                            .iterator());
            long total = 0;
            for (DecompressResponse response;
                    (response = decompress.read()) != null;
                    total += response.getData().size()) {
                received.update(response.getData().asReadOnlyByteBuffer());
            }

            double seconds = (System.nanoTime() - start) / 1e9;
            if (total != BYTES || sent.getValue() != received.getValue()) {
                throw new IOException("the stream came back changed, with " + total + " bytes");
            }
            results.add(
                    "5 GiB there and back, 128 MiB heaps", format("unchanged, in %.0f s", seconds), "unchanged", "");
            results.add(
                    "peak resident memory",
                    format(
                            "gateway %d MB, service %d MB",
                            gateway.memory("VmHWM") / 1_000_000, service.memory("VmHWM") / 1_000_000));
        }
    }

    /** The logs over and over. They are longer than the window, so each round compresses like the first. */
    private static Iterator<CompressRequest> requests(CRC32C crc) throws IOException {
        List<ByteString> files = new ArrayList<>();
        for (Path log : Tools.list(Tools.CORPUS.resolve("logs"), ".log")) {
            files.add(ByteString.copyFrom(Files.readAllBytes(log)));
        }
        ByteString logs = ByteString.copyFrom(files);
        int chunk = Protocol.CHUNK_BYTES;
        return LongStream.range(0, BYTES / chunk)
                .mapToObj(n -> {
                    int from = (int) (n % (logs.size() / chunk)) * chunk;
                    ByteString data = logs.substring(from, from + chunk);
                    data.asReadOnlyByteBufferList().forEach(crc::update);
                    return CompressRequest.newBuilder().setData(data).build();
                })
                .iterator();
    }

    private static <R> Optional<R> next(BlockingClientCall<?, R> call) {
        try {
            return Optional.ofNullable(call.read());
        } catch (StatusException | InterruptedException e) {
            e.printStackTrace();
            return Optional.empty();
        }
    }
}
