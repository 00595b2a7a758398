package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Channel;
import io.grpc.Status.Code;
import io.pleat.v1.ChangeEvent;
import io.pleat.v1.EditOperation;
import io.pleat.v1.RepositoryServiceGrpc;
import io.pleat.v1.StepBackRequest;
import io.pleat.v1.StepBackResponse;
import io.pleat.v1.TransactRequest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A response past gRPC's usual 4 MiB, for a caller that has raised its own limit. */
@ExtendWith(LocalFleet.Shared.class)
class LargeResponsesIT {
    private static final int PIECE = 1_000_000;
    private static final int PIECES = 6;

    @Test
    void theGatewayPassesItOnOrNamesTheMemoryThatItLacks(LocalFleet fleet) throws Exception {
        StepBackRequest.Builder request = StepBackRequest.newBuilder()
                .setName("large-responses")
                .setPath("f")
                .setLimit(1);
        try (Editor editor = new Editor(fleet.channel, request.getName())) {
            editor.begin("editor");
            String version = editor.write("f", "").getVersion();
            for (int i = 0; i < PIECES; i++) {
                version = editor.type("f", version, 0, "x".repeat(PIECE)).getVersion();
            }
            request.setLsn(editor.send(TransactRequest.newBuilder()
                            .setEdit(EditOperation.newBuilder()
                                    .setPath("f")
                                    .setBaseVersion(version)
                                    .addChanges(ChangeEvent.newBuilder().setRangeEndCharacter(PIECES * PIECE))))
                    .getLsn());
            editor.commit();
        }

        assertThat(stepBack(fleet.channel, request.build())
                        .getChanges(0)
                        .getText()
                        .length())
                .isEqualTo(PIECES * PIECE);

        try (Node small = Node.gateway(
                Map.of("spritefs", fleet.spritefsAddress),
                List.of("-Xmx128m", "-XX:TieredStopAtLevel=1", "-Dpleat.limits.memory=4M"))) {
            Node.start(small);
            assertThat(Api.fails(
                                    Code.RESOURCE_EXHAUSTED,
                                    "LIMIT_EXCEEDED",
                                    () -> stepBack(small.channel(), request.build()))
                            .get("message"))
                    .contains("all that this call held so far", "pleat.limits.memory");
            assertThat(Editor.read(small.channel(), request.getName(), "f")).isEmpty();
        }
    }

    private static StepBackResponse stepBack(Channel channel, StepBackRequest request) {
        return RepositoryServiceGrpc.newBlockingStub(channel)
                .withMaxInboundMessageSize(2 * PIECES * PIECE)
                .stepBack(request)
                .next();
    }
}
