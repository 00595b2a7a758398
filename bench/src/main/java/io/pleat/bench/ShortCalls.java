package io.pleat.bench;

import static io.pleat.bench.measure.Results.format;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusException;
import io.pleat.api.Protocol;
import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Tools;
import io.pleat.harness.Await;
import io.pleat.harness.Calls;
import io.pleat.harness.Node;
import io.pleat.savestream.samples.SampleStates;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.CompressOptions;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.CompressResponse;
import io.pleat.v1.DecompressRequest;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * Resident memory and temporary files over many short calls of every format, a third of them cancelled or malformed.
 */
final class ShortCalls implements Main.Suite {
    private static final int CALLS = 20_000;
    private static final List<String> OPTIONS = List.of("-Xmx256m", "-XX:MaxDirectMemorySize=1g");

    static List<CompressRequest> requests(String mediaType, byte[] plain) {
        CompressOptions options =
                CompressOptions.newBuilder().setMediaType(mediaType).build();
        return Calls.chunks(
                plain,
                Protocol.CHUNK_BYTES,
                data -> CompressRequest.newBuilder()
                        .setOptions(options)
                        .setData(data)
                        .build());
    }

    static ByteString compress(Channel channel, List<CompressRequest> requests)
            throws StatusException, InterruptedException {
        return ByteString.copyFrom(Calls.exchange(channel, CodecServiceGrpc.getCompressMethod(), requests).stream()
                .map(CompressResponse::getData)
                .toList());
    }

    @Override
    public void run(Results results) throws Exception {
        byte[] log = Arrays.copyOf(Files.readAllBytes(Tools.CORPUS.resolve("logs/Linux_2k.log")), 8000);
        Map<String, List<CompressRequest>> inputs = new TreeMap<>(Map.of(
                "logstream", requests("text/plain", log),
                "dedup", requests("application/octet-stream", log),
                "parcode", requests("application/json", "{\"a\":[1,2,3]}".getBytes(UTF_8)),
                "savestream", requests("", state()),
                "spritefs",
                        requests(
                                "",
                                Files.readAllBytes(
                                        Node.ROOT.resolve("formats/spritefs/src/test/resources/sample.fwd")))));
        List<Node> nodes = new ArrayList<>();
        Map<String, String> services = new HashMap<>();
        for (String format : inputs.keySet()) {
            nodes.add(new Node(format + "-service", OPTIONS));
            services.put(format, nodes.get(nodes.size() - 1).address());
        }
        Node gateway = Node.gateway(services, OPTIONS);
        nodes.add(gateway);
        try {
            Node.start(nodes.toArray(Node[]::new));
            Await.until("the services", () -> gateway.metric("pleat_backend_up") == inputs.size());
            StringJoiner resident = new StringJoiner(", ", "", " MB after each quarter");
            for (int quarter = 0; quarter < 4; quarter++) {
                for (int round = 0; round < CALLS / 4 / inputs.size(); round++) {
                    for (List<CompressRequest> input : inputs.values()) {
                        call(gateway.channel(), input, round % 6);
                    }
                }
                long bytes = 0;
                for (Node node : nodes) {
                    bytes += node.memory("VmRSS");
                }
                resident.add(format("%,d", bytes / 1_000_000));
            }
            results.add("the fleet's resident memory", resident.toString(), "flat", "");
            Await.until(
                    "the calls' end",
                    () -> nodes.stream().allMatch(node -> node.metric("pleat_memory_reserved_bytes") == 0));
            results.add(
                    "temporary files left",
                    ""
                            + nodes.stream()
                                    .mapToLong(node -> Node.openTemporaryFiles(
                                            node.process().pid()))
                                    .sum(),
                    "0",
                    "");
        } finally {
            nodes.forEach(Node::close);
        }
    }

    private static void call(Channel channel, List<CompressRequest> input, int kind)
            throws StatusException, InterruptedException {
        if (kind == 0) {
            var call = Calls.open(channel, CodecServiceGrpc.getCompressMethod());
            call.write(input.get(0));
            call.cancel("changed my mind", null);
        } else if (kind == 1) {
            ByteString packed = compress(channel, input);
            DecompressRequest cut = DecompressRequest.newBuilder()
                    .setData(packed.substring(0, packed.size() - 2))
                    .build();
            try {
                Calls.exchange(channel, CodecServiceGrpc.getDecompressMethod(), List.of(cut));
            } catch (StatusException e) {
                if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
                    throw e;
                }
            }
        } else {
            compress(channel, input);
        }
    }

    /** A v86 state with no buffers. */
    private static byte[] state() {
        return SampleStates.of("0");
    }
}
