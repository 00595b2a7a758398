package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.Status.Code;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServerReflectionResponse;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ClientCalls;
import io.pleat.api.Protocol;
import io.pleat.core.testing.Data;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.CompressOptions;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.CompressResponse;
import io.pleat.v1.DecodeLogRequest;
import io.pleat.v1.DecodeLogResponse;
import io.pleat.v1.DecompressRequest;
import io.pleat.v1.DescribeRequest;
import io.pleat.v1.EncodeLogOptions;
import io.pleat.v1.EncodeLogRequest;
import io.pleat.v1.EncodeLogResponse;
import io.pleat.v1.FormatDescription;
import io.pleat.v1.LogstreamServiceGrpc;
import io.pleat.v1.Summary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of every call, on each hop, with small heaps. */
class StreamsIT {
    private static final List<String> OPTIONS =
            List.of("-Xmx128m", "-Dpleat.limits.max-streams=24", "-Dpleat.limits.max-stream-size=200M");
    private static final byte[] LOG = Data.join(Data.logLines(1, 5000));

    private static Node service;
    private static Node gateway;

    @BeforeAll
    static void start() throws IOException {
        service = new Node("logstream-service", OPTIONS);
        gateway = Node.gateway(Map.of("logstream", service.address()), OPTIONS);
        Node.start(service, gateway);
        Await.until("the service", () -> gateway.metric("pleat_backend_up") == 1);
    }

    @AfterAll
    static void stop() {
        gateway.close();
        service.close();
    }

    @AfterEach
    void everyCallGivesBackWhatItHeld() {
        Await.until(
                "calls to end",
                () -> gateway.metric("pleat_open_streams") + service.metric("pleat_service_open_streams") == 0);
        Await.until(
                "memory",
                () -> gateway.metric("pleat_memory_reserved_bytes") + service.metric("pleat_memory_reserved_bytes")
                        == 0);
    }

    private static ManagedChannel hop(String name) {
        return (name.equals("gateway") ? gateway : service).channel();
    }

    @Test
    void aLogComesBackSmallerAndShowsInTheMetrics() throws Exception {
        String[] labels = {"format=logstream", "operation=compress"};
        double bytesIn = gateway.metric("pleat_bytes_in_total", labels);
        double bytesOut = gateway.metric("pleat_bytes_out_total", labels);
        double ratios = gateway.metric("pleat_compression_ratio_sum", labels);
        CRC32C crc = new CRC32C();
        crc.update(LOG);

        Summary summary = Api.roundTrip(gateway.channel(), "", LOG);

        assertThat(summary.getFormat()).isEqualTo("logstream");
        assertThat(summary.getBytesIn()).isEqualTo(LOG.length).isGreaterThan(2 * summary.getBytesOut());
        assertThat(summary.getPlainCrc32C()).isEqualTo((int) crc.getValue());
        assertThat(gateway.metric("pleat_bytes_in_total", labels) - bytesIn).isEqualTo(LOG.length);
        assertThat(gateway.metric("pleat_bytes_out_total", labels) - bytesOut)
                .isEqualTo((double) summary.getBytesOut());
        assertThat(gateway.metric("pleat_compression_ratio_sum", labels) - ratios)
                .isCloseTo((double) LOG.length / summary.getBytesOut(), org.assertj.core.data.Offset.offset(1e-6));
        assertThat(gateway.metric("pleat_compression_ratio_bucket", "le=1024.0"))
                .isPositive();
        assertThat(gateway.metric("pleat_call_duration_seconds_count", labels)).isPositive();
    }

    @Test
    void howTheStreamIsSplitChangesNothing() throws Exception {
        byte[] plain = Arrays.copyOf(LOG, 6000);
        byte[] packed = Api.compress(gateway.channel(), "TEXT/Plain; charset=utf-8", plain, 1 << 20)
                .bytes();
        for (int chunk : new int[] {1, 3, 4096, 5000}) {
            assertThat(Api.compress(gateway.channel(), "", plain, chunk).bytes())
                    .isEqualTo(packed);
            assertThat(Api.decompress(gateway.channel(), packed, chunk).bytes()).isEqualTo(plain);
        }
        assertThat(Api.roundTrip(gateway.channel(), "", new byte[0]).getBytesIn())
                .isZero();
        assertThat(Calls.exchange(gateway.channel(), CodecServiceGrpc.getCompressMethod(), List.of()))
                .hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gateway", "service"})
    void badInputGetsItsCauseAndOffset(String hop) throws Exception {
        Api.fails(Code.INVALID_ARGUMENT, "EMPTY_INPUT", () -> Api.decompress(hop(hop), new byte[0], 10));
        Api.fails(Code.INVALID_ARGUMENT, "UNKNOWN_FORMAT", () -> Api.decompress(hop(hop), LOG, 1000));
        assertThat(Api.fails(
                        Code.INVALID_ARGUMENT, "CORRUPT", () -> Api.decompress(hop(hop), Data.hex("80 10 0a 7f"), 10)))
                .containsEntry("format", "logstream")
                .containsEntry("offset", "3");

        var torn = Calls.open(hop(hop), CodecServiceGrpc.getDecompressMethod());
        torn.write(DecompressRequest.newBuilder()
                .setData(ByteString.fromHex("80100a0261620563"))
                .build());
        torn.halfClose();
        assertThat(torn.read().getData().toStringUtf8()).isEqualTo("abc");
        Api.fails(Code.INVALID_ARGUMENT, "TRUNCATED", torn::read);
        assertThat(gateway.metric("pleat_errors_total", "reason=TRUNCATED", "format=logstream")
                        + service.metric("pleat_service_errors_total", "reason=TRUNCATED"))
                .isGreaterThanOrEqualTo(hop.equals("gateway") ? 2 : 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gateway", "service"})
    void badRequestsAreNamed(String hop) {
        var compress = CodecServiceGrpc.getCompressMethod();
        CompressRequest level = CompressRequest.newBuilder()
                .setOptions(CompressOptions.newBuilder().setLevelValue(9))
                .build();
        var malformed = compress.toBuilder(
                        LogstreamServiceGrpc.getDecodeLogMethod().getRequestMarshaller(),
                        compress.getResponseMarshaller())
                .build();

        Api.fails(Code.INVALID_ARGUMENT, "BAD_REQUEST", () -> Calls.exchange(hop(hop), compress, List.of(level)));
        Api.fails(
                Code.INVALID_ARGUMENT,
                "BAD_REQUEST",
                () -> Calls.exchange(
                        hop(hop),
                        compress,
                        List.of(CompressRequest.getDefaultInstance(), Api.request("text/plain", ByteString.EMPTY))));
        Api.fails(
                Code.INVALID_ARGUMENT,
                "BAD_REQUEST",
                () -> Calls.exchange(
                        hop(hop),
                        malformed,
                        List.of(DecodeLogRequest.newBuilder()
                                .setData(ByteString.fromHex("ff"))
                                .build())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gateway", "service"})
    void messagesMayReachTheLimitAndNotPassIt(String hop) throws Exception {
        byte[] noise = Data.random(1, Protocol.MAX_DATA_BYTES + 1);
        var compress = CodecServiceGrpc.getCompressMethod();

        assertThat(Api.compress(hop(hop), "text/plain", noise, Protocol.MAX_DATA_BYTES)
                        .summary()
                        .getBytesIn())
                .isEqualTo(noise.length);
        assertThat(Api.fails(
                        Code.RESOURCE_EXHAUSTED,
                        "LIMIT_EXCEEDED",
                        () -> Api.compress(hop(hop), "", noise, noise.length)))
                .containsEntry("needed", "1048577")
                .containsEntry("allowed", "1048576");
        assertThat(Calls.exchange(hop(hop), compress, List.of(padded(Protocol.MAX_MESSAGE_BYTES))))
                .isNotEmpty();
        Api.fails(
                Code.RESOURCE_EXHAUSTED,
                "LIMIT_EXCEEDED",
                () -> Calls.exchange(hop(hop), compress, List.of(padded(Protocol.MAX_MESSAGE_BYTES + 1))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gateway", "service"})
    void anOversizedMessageOrACancelHarmsNoOtherCall(String hop) throws Exception {
        var log = Api.openLog(hop(hop));
        CompressRequest small = Api.request("text/plain", ByteString.copyFrom(Data.random(1, 400_000)));
        CompressRequest large = Api.request("text/plain", ByteString.copyFrom(new byte[4 << 20]));
        CompressRequest huge = Api.request("text/plain", ByteString.copyFrom(new byte[6 << 20]));
        var compress = CodecServiceGrpc.getCompressMethod();
        for (int round = 0; round < 5; round++) {
            Api.fails(
                    Code.RESOURCE_EXHAUSTED,
                    "LIMIT_EXCEEDED",
                    () -> Calls.exchange(hop(hop), compress, List.of(small, large)));
            Api.fails(Code.RESOURCE_EXHAUSTED, "", () -> Calls.exchange(hop(hop), compress, List.of(huge)));
            Api.openLog(hop(hop)).cancel("changed my mind", null);
        }
        log.write(Api.line("unharmed"));
        log.halfClose();

        assertThat(Calls.readAll(log)).hasSize(1);
        assertThat(gateway.metric("pleat_errors_total", "reason=SERVICE_DOWN")).isZero();
    }

    private static CompressRequest padded(int size) {
        var padding = UnknownFieldSet.Field.newBuilder()
                .addLengthDelimited(ByteString.copyFrom(new byte[size - 4]))
                .build();
        CompressRequest request = CompressRequest.newBuilder()
                .setUnknownFields(
                        UnknownFieldSet.newBuilder().addField(15, padding).build())
                .build();
        assertThat(request.getSerializedSize()).isEqualTo(size);
        return request;
    }

    @Test
    void aResultPastTheSizeLimitIsRefused() throws Exception {
        var call = Calls.open(gateway.channel(), CodecServiceGrpc.getDecompressMethod());
        Calls.sendAll(
                call,
                List.of(DecompressRequest.newBuilder()
                                .setData(ByteString.fromHex("80100afe00000020ff00"))
                                .build())
                        .iterator());

        Api.fails(Code.RESOURCE_EXHAUSTED, "LIMIT_EXCEEDED", () -> {
            while (call.read() != null) {}
        });
    }

    @Test
    void aLiveLogAnswersEachRequestAtOnceInBothDirections() throws Exception {
        double ratios = gateway.metric("pleat_compression_ratio_count", "operation=encode_log");
        var encode = Calls.open(gateway.channel(), LogstreamServiceGrpc.getEncodeLogMethod());
        var decode = Calls.open(gateway.channel(), LogstreamServiceGrpc.getDecodeLogMethod());
        List<byte[]> writes = new ArrayList<>(Data.logLines(1, 20));
        writes.addAll(List.of(new byte[0], Data.random(1, Protocol.MAX_DATA_BYTES), new byte[1]));
        for (byte[] write : writes) {
            encode.write(EncodeLogRequest.newBuilder()
                    .setData(ByteString.copyFrom(write))
                    .build());
            decode.write(DecodeLogRequest.newBuilder()
                    .setData(encode.read().getData())
                    .build());
            List<DecodeLogResponse> answer = new ArrayList<>(List.of(decode.read()));
            while (answer.get(answer.size() - 1).getMore()) {
                answer.add(decode.read());
            }
            assertThat(Calls.join(answer, DecodeLogResponse::getData)).isEqualTo(write);
        }
        encode.halfClose();
        decode.halfClose();

        assertThat(Calls.readAll(encode)).isEmpty();
        assertThat(Calls.readAll(decode)).isEmpty();
        assertThat(gateway.metric("pleat_compression_ratio_count", "operation=encode_log"))
                .isEqualTo(ratios + 1);
        assertThat(gateway.metric("pleat_bytes_out_total", "operation=decode_log"))
                .isEqualTo(Data.join(writes).length);
    }

    /** Also guards an upgrade of Quarkus: its default server fails this, and so does a growing flow-control window. */
    @ParameterizedTest
    @ValueSource(strings = {"gateway", "service"})
    void stalledReadersHoldBackTheirWritersAndNobodyElse(String hop) throws Exception {

        List<BlockingClientCall<CompressRequest, CompressResponse>> stalled = new ArrayList<>();
        AtomicLong sent = new AtomicLong();
        for (int i = 0; i < 12; i++) {
            var call = Calls.open(hop(hop), CodecServiceGrpc.getCompressMethod());

            Calls.sendAll(
                    call,
                    IntStream.range(0, 40)
                            .peek(n -> sent.incrementAndGet())
                            .mapToObj(n -> Api.request("text/plain", ByteString.copyFrom(Data.random(n, 1 << 20))))
                            .iterator());
            stalled.add(call);
        }
        for (long before = -1; before != sent.get(); Thread.sleep(700)) {
            before = sent.get();
        }

        assertThat(sent.get()).as("MiB taken from 12 writers").isLessThanOrEqualTo(12 * 12);
        assertThat(Api.roundTrip(hop(hop), "", LOG).getBytesIn()).isEqualTo(LOG.length);
        List<CompressResponse> resumed = Calls.readAll(stalled.get(0));
        assertThat(resumed.get(resumed.size() - 1).getSummary().getBytesIn()).isEqualTo(40 << 20);
        stalled.forEach(call -> call.cancel("done", null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gateway", "service"})
    void streamsAndTheirMemoryAreCapped(String hop) throws Exception {
        List<BlockingClientCall<EncodeLogRequest, EncodeLogResponse>> logs = new ArrayList<>();
        for (int i = 0; i < 24; i++) {
            logs.add(Api.openLog(hop(hop)));
        }
        assertThat(Api.fails(Code.RESOURCE_EXHAUSTED, "LIMIT_EXCEEDED", () -> Api.openLog(hop(hop)))
                        .get("message"))
                .contains("open streams");
        logs.forEach(log -> log.cancel("done", null));
        everyCallGivesBackWhatItHeld();

        EncodeLogRequest greedy = EncodeLogRequest.newBuilder()
                .setOptions(EncodeLogOptions.newBuilder()
                        .setLevel(io.pleat.v1.Level.LEVEL_BEST)
                        .setWindowBytes(16 << 20))
                .build();
        assertThat(Api.fails(
                                Code.RESOURCE_EXHAUSTED,
                                "LIMIT_EXCEEDED",
                                () -> Calls.exchange(
                                        hop(hop), LogstreamServiceGrpc.getEncodeLogMethod(), List.of(greedy)))
                        .get("message"))
                .contains("memory");
    }

    @Test
    void aDeadlineFreesTheWorker() throws Exception {
        var log = ClientCalls.blockingBidiStreamingCall(
                gateway.channel(),
                LogstreamServiceGrpc.getEncodeLogMethod(),
                CallOptions.DEFAULT.withDeadlineAfter(2, TimeUnit.SECONDS));
        log.write(Api.line("one\n"));
        log.read();
        assertThat(service.metric("pleat_memory_reserved_bytes")).isPositive();

        Api.fails(Code.DEADLINE_EXCEEDED, "", log::read);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gateway", "service"})
    void describesItselfToTools(String hop) throws Exception {
        FormatDescription format = CodecServiceGrpc.newBlockingStub(hop(hop))
                .describe(DescribeRequest.getDefaultInstance())
                .getFormats(0);
        List<ServerReflectionResponse> reflected = Calls.exchange(
                hop(hop),
                ServerReflectionGrpc.getServerReflectionInfoMethod(),
                List.of(
                        ServerReflectionRequest.newBuilder().setListServices("").build(),
                        ServerReflectionRequest.newBuilder()
                                .setFileContainingSymbol("pleat.v1.LogstreamService")
                                .build()));

        assertThat(format.getPlainMediaTypesList()).contains("text/*");
        assertThat(format.getLimits().getMaxStreams()).isEqualTo(24);
        assertThat(reflected.get(0).toString()).contains("pleat.v1.CodecService", "pleat.v1.LogstreamService");
        assertThat(reflected.get(1).hasFileDescriptorResponse()).isTrue();
        assertThat(HealthGrpc.newBlockingStub(hop(hop))
                        .check(HealthCheckRequest.getDefaultInstance())
                        .getStatus())
                .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);
    }
}
