package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import com.google.protobuf.ByteString;
import io.grpc.Status.Code;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.testing.Data;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.DescribeRequest;
import io.pleat.v1.ParcodeServiceGrpc;
import io.pleat.v1.QueryFileRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The quota that all temporary files of a server share. */
class TempSpaceIT {
    private static final int QUOTA = 4 << 20;

    @Test
    void whatPassesTheQuotaIsRefusedAndAnOpenCallGoesOn() throws Exception {
        try (Node service = new Node(
                "parcode-service", List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-Dpleat.limits.temp-space=4M"))) {
            Node.start(service);
            ByteString file = Api.compress(service.channel(), "application/json", new byte[] {'[', '7', ']'}, 10)
                    .data();
            var bystander = Calls.open(service.channel(), ParcodeServiceGrpc.getQueryFileMethod());
            bystander.write(
                    QueryFileRequest.newBuilder().setData(file).setValue("/0").build());
            assertThat(bystander.read().getData().toStringUtf8()).isEqualTo("7");
            assertThat(bystander.read().hasEnd()).isTrue();
            double held = service.metric("pleat_temp_used_bytes");
            assertThat(held).isPositive();

            byte[] zeros = new byte[8 * QUOTA];
            for (byte[] upload : List.of(Data.random(1, QUOTA), Zstd.compress(zeros), withSeekTable(zeros))) {
                List<QueryFileRequest> requests = Calls.chunks(
                        upload,
                        1 << 18,
                        data -> QueryFileRequest.newBuilder().setData(data).build());
                assertThat(Api.fails(
                                Code.RESOURCE_EXHAUSTED,
                                "LIMIT_EXCEEDED",
                                () -> Calls.exchange(
                                        service.channel(), ParcodeServiceGrpc.getQueryFileMethod(), requests)))
                        .containsEntry("allowed", Integer.toString(QUOTA / 4 * 3))
                        .hasEntrySatisfying("message", text -> assertThat(text).contains("pleat.limits.temp-space"));
                assertThat(service.metric("pleat_temp_used_bytes")).isEqualTo(held);
            }

            bystander.write(QueryFileRequest.newBuilder().setLength("").build());
            assertThat(bystander.read().getData().toStringUtf8()).isEqualTo("1");
            bystander.cancel("done", null);
            Await.until("the space", () -> service.metric("pleat_temp_used_bytes") == 0);
            assertThat(service.metric("pleat_temp_limit_bytes")).isEqualTo(QUOTA);
            assertThat(CodecServiceGrpc.newBlockingStub(service.channel())
                            .describe(DescribeRequest.getDefaultInstance())
                            .getFormats(0)
                            .getLimits()
                            .getTempSpaceBytes())
                    .isEqualTo(QUOTA);
        }
    }

    private static byte[] withSeekTable(byte[] plain) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace();
                OutputStream out = ZstdEnvelope.wrap(file, Level.FAST, workspace)) {
            out.write(plain);
        }
        return file.toByteArray();
    }
}
