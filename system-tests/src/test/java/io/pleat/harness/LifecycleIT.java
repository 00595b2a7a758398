package io.pleat.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.ByteString;
import io.grpc.Status.Code;
import io.grpc.StatusException;
import io.pleat.core.testing.Data;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.DecompressRequest;
import io.pleat.v1.EncodeLogResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Servers that come, go and wait. */
class LifecycleIT {
    private static final List<String> OPTIONS =
            List.of("-Xmx128m", "-Dpleat.limits.idle=2s", "-Dpleat.limits.notice=0s");
    private static final byte[] LOG = Data.join(Data.logLines(1, 100));

    private Node service;
    private Node gateway;

    @BeforeEach
    void prepare() throws IOException {
        service = new Node("logstream-service", OPTIONS);
        gateway = Node.gateway(Map.of("logstream", service.address()), OPTIONS);
    }

    @AfterEach
    void stop() {
        gateway.close();
        service.close();
    }

    private void start(Node... nodes) throws IOException {
        Node.start(nodes);
        Await.until("the service", () -> gateway.metric("pleat_backend_up") == 1);
    }

    private void assertDown(org.assertj.core.api.ThrowableAssert.ThrowingCallable call) {
        assertThat(Api.fails(Code.UNAVAILABLE, "SERVICE_DOWN", call).get("message"))
                .contains("logstream-service");
    }

    @Test
    void aDeadServiceFailsByNameAndIsUsedAgain() throws Exception {
        Node.start(gateway);
        assertDown(() -> Api.compress(gateway.channel(), "", LOG, 1000));
        start(service);
        var log = Api.openLog(gateway.channel());
        byte[] packed = Api.compress(gateway.channel(), "", LOG, 1000).bytes();

        service.kill();

        assertDown(log::read);
        assertDown(() -> Api.decompress(gateway.channel(), packed, 1000));
        Api.fails(Code.INVALID_ARGUMENT, "UNKNOWN_FORMAT", () -> Api.decompress(gateway.channel(), LOG, 1000));
        assertThat(gateway.status("/q/health/ready")).isEqualTo(200);
        start(service);
        assertThat(Api.decompress(gateway.channel(), packed, 1000).bytes()).isEqualTo(LOG);
    }

    @Test
    void idleCallsEndButAQuietLogGoesOnEvenAcrossSigterm() throws Exception {
        start(service, gateway);
        var log = Api.openLog(gateway.channel());
        var unrouted = Calls.open(gateway.channel(), CodecServiceGrpc.getCompressMethod());
        var silent = Calls.open(gateway.channel(), CodecServiceGrpc.getCompressMethod());
        silent.write(Api.request("text/plain", ByteString.EMPTY));
        var deaf = Calls.open(gateway.channel(), CodecServiceGrpc.getDecompressMethod());
        Calls.sendAll(
                deaf,
                List.of(DecompressRequest.newBuilder()
                                .setData(ByteString.fromHex("80100afe00000020ff00"))
                                .build())
                        .iterator());

        Api.fails(Code.DEADLINE_EXCEEDED, "IDLE", unrouted::read);
        Api.fails(Code.DEADLINE_EXCEEDED, "IDLE", silent::read);
        Await.until(
                "all but the log to end",
                () -> gateway.metric("pleat_open_streams") + service.metric("pleat_service_open_streams") == 2);
        Api.fails(Code.DEADLINE_EXCEEDED, "IDLE", () -> Calls.readAll(deaf));

        for (Node node : List.of(service, gateway)) {
            node.process().destroy();
            Await.until("readiness to go", () -> node.status("/q/health/ready") == 503);
            Thread.sleep(300);
            assertThat(catchThrowableOfType(StatusException.class, () -> Api.openLog(gateway.channel()))
                            .getStatus()
                            .getCode())
                    .isEqualTo(Code.UNAVAILABLE);
        }
        log.write(Api.line("still here\n"));
        log.halfClose();

        assertThat(Calls.join(Calls.readAll(log), EncodeLogResponse::getData))
                .asString(UTF_8)
                .contains("still here");
        assertThat(service.process().waitFor(20, TimeUnit.SECONDS)).isTrue();
        assertThat(gateway.process().waitFor(20, TimeUnit.SECONDS)).isTrue();
    }
}
