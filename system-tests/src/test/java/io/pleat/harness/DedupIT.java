package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Status.Code;
import io.pleat.core.testing.Data;
import io.pleat.v1.ChunkInfo;
import io.pleat.v1.ChunkingOptions;
import io.pleat.v1.DecodeBlocksOptions;
import io.pleat.v1.DecodeBlocksRequest;
import io.pleat.v1.DecodeBlocksResponse;
import io.pleat.v1.DedupServiceGrpc;
import io.pleat.v1.EncodeBlocksOptions;
import io.pleat.v1.EncodeBlocksRequest;
import io.pleat.v1.EncodeBlocksResponse;
import io.pleat.v1.ListChunksRequest;
import io.pleat.v1.Summary;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(LocalFleet.Shared.class)
class DedupIT {
    private final byte[] file = Data.random(1, 3_000_001);
    private final LocalFleet fleet;

    DedupIT(LocalFleet fleet) {
        this.fleet = fleet;
    }

    private List<EncodeBlocksResponse> encodeTwice(EncodeBlocksOptions.Builder options) throws Exception {
        List<EncodeBlocksRequest> once = new ArrayList<>(List.of(EncodeBlocksRequest.newBuilder()
                .setOptions(options)
                .setNewInput(true)
                .build()));
        once.addAll(Calls.chunks(
                file,
                700_000,
                data -> EncodeBlocksRequest.newBuilder().setData(data).build()));
        return Calls.exchange(
                fleet.channel,
                DedupServiceGrpc.getEncodeBlocksMethod(),
                Stream.concat(once.stream(), once.stream()).toList());
    }

    private byte[] decode(DecodeBlocksOptions.Builder range, byte[] index, byte[] data) throws Exception {
        List<DecodeBlocksRequest> requests = new ArrayList<>(Calls.chunks(
                index,
                100,
                piece -> DecodeBlocksRequest.newBuilder()
                        .setOptions(range)
                        .setIndex(piece)
                        .build()));
        requests.addAll(Calls.chunks(
                data,
                700_000,
                piece -> DecodeBlocksRequest.newBuilder().setData(piece).build()));
        return Calls.join(
                Calls.exchange(fleet.channel, DedupServiceGrpc.getDecodeBlocksMethod(), requests),
                DecodeBlocksResponse::getData);
    }

    @Test
    void whatNoOtherFormatClaimsComesHere() throws Exception {
        Summary summary = Api.roundTrip(fleet.channel, "image/x-disk", Data.join(file, file));

        assertThat(summary.getFormat()).isEqualTo("dedup");
        assertThat(summary.getBytesOut()).isLessThan(file.length + 50_000);
    }

    @Test
    void bothFormatsStream() throws Exception {
        ChunkingOptions.Builder fixed = ChunkingOptions.newBuilder().setFixed(true);
        byte[] stream = Calls.join(
                encodeTwice(EncodeBlocksOptions.newBuilder().setChunking(fixed).setBare(true)),
                EncodeBlocksResponse::getData);
        List<EncodeBlocksResponse> apart =
                encodeTwice(EncodeBlocksOptions.newBuilder().setIndexed(true));
        byte[] index = Calls.join(apart, EncodeBlocksResponse::getIndex);
        byte[] data = Calls.join(apart, EncodeBlocksResponse::getData);

        assertThat(stream).startsWith(2).hasSizeLessThan(file.length + 9000);
        assertThat(decode(DecodeBlocksOptions.newBuilder(), new byte[0], stream))
                .isEqualTo(Data.join(file, file));
        assertThat(decode(DecodeBlocksOptions.newBuilder(), index, data)).isEqualTo(Data.join(file, file));
        assertThat(decode(
                        DecodeBlocksOptions.newBuilder().setOffset(file.length).setLength(10), index, data))
                .isEqualTo(Arrays.copyOf(file, 10));
        Api.fails(
                Code.INVALID_ARGUMENT,
                "BAD_REQUEST",
                () -> decode(DecodeBlocksOptions.newBuilder().setOffset(1), new byte[0], stream));
        Api.fails(
                Code.INVALID_ARGUMENT,
                "BAD_REQUEST",
                () -> encodeTwice(EncodeBlocksOptions.newBuilder().setChunking(fixed.setMaxBlockBytes(5))));
    }

    @Test
    void listsChunks() throws Exception {
        List<ChunkInfo> chunks = Calls.exchange(
                        fleet.channel,
                        DedupServiceGrpc.getListChunksMethod(),
                        Calls.chunks(
                                Data.join(file, file),
                                700_000,
                                data -> ListChunksRequest.newBuilder()
                                        .setData(data)
                                        .build()))
                .stream()
                .flatMap(response -> response.getChunksList().stream())
                .toList();

        assertThat(chunks.stream().mapToLong(ChunkInfo::getLength).sum()).isEqualTo(2L * file.length);
        assertThat(chunks.get(0).getSha256().toByteArray())
                .isEqualTo(MessageDigest.getInstance("SHA-256")
                        .digest(Arrays.copyOf(file, chunks.get(0).getLength())));
        assertThat(chunks.stream().filter(ChunkInfo::getIsNew).count())
                .isBetween(chunks.size() / 2L, chunks.size() / 2L + 10);
    }
}
