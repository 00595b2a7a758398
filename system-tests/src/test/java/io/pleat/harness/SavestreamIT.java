package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import com.google.protobuf.ByteString;
import io.grpc.Status.Code;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.testing.Data;
import io.pleat.savestream.samples.SampleStates;
import io.pleat.v1.AppendStatesRequest;
import io.pleat.v1.AppendStatesResponse;
import io.pleat.v1.CountStatesRequest;
import io.pleat.v1.CountStatesResponse;
import io.pleat.v1.DecodeStatesOptions;
import io.pleat.v1.DecodeStatesRequest;
import io.pleat.v1.DecodeStatesResponse;
import io.pleat.v1.EncodeStatesOptions;
import io.pleat.v1.EncodeStatesRequest;
import io.pleat.v1.EncodeStatesResponse;
import io.pleat.v1.ListStatesRequest;
import io.pleat.v1.ListStatesResponse;
import io.pleat.v1.SavestreamServiceGrpc;
import io.pleat.v1.TrimStatesOptions;
import io.pleat.v1.TrimStatesRequest;
import io.pleat.v1.TrimStatesResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(LocalFleet.Shared.class)
class SavestreamIT {
    private final LocalFleet fleet;
    private final List<byte[]> states = new ArrayList<>();
    private final byte[] python = Data.vector("savestream", "plain.savestream");

    SavestreamIT(LocalFleet fleet) throws IOException {
        this.fleet = fleet;
        for (int i = 0; i < 4; i++) {
            states.add(Data.vector("savestream", "plain-" + i + ".bin"));
        }
    }

    private static byte[] largeState() {
        return SampleStates.of("0", Data.mixed(1, 9_000_000));
    }

    private List<DecodeStatesResponse> decode(byte[] savestream, DecodeStatesOptions.Builder options) throws Exception {
        return Calls.exchange(
                fleet.channel,
                SavestreamServiceGrpc.getDecodeStatesMethod(),
                Calls.chunks(
                        savestream,
                        500_000,
                        data -> DecodeStatesRequest.newBuilder()
                                .setOptions(options)
                                .setData(data)
                                .build()));
    }

    @Test
    void statesAreRoutedByTheirFirstBytesAndComeBackWrapped() throws Exception {
        byte[] series = Data.join(largeState(), Data.join(states), largeState());

        assertThat(Api.roundTrip(fleet.channel, "", series).getFormat()).isEqualTo("savestream");
        assertThat(Api.decompress(fleet.channel, python, 100).bytes()).isEqualTo(Data.join(states));
        assertThat(ZstdEnvelope.isWrapped(
                        Api.compress(fleet.channel, "", states.get(0), 1000).bytes()))
                .isTrue();
    }

    @Test
    void encodeTakesRawAndCompressedInputs() throws Exception {
        List<EncodeStatesRequest> requests = new ArrayList<>(List.of(EncodeStatesRequest.newBuilder()
                .setOptions(EncodeStatesOptions.newBuilder().setPlain(true).setBare(true))
                .build()));
        requests.addAll(Calls.chunks(
                Data.join(states.subList(0, 3)),
                7777,
                data -> EncodeStatesRequest.newBuilder().setData(data).build()));
        requests.add(EncodeStatesRequest.newBuilder()
                .setNewInput(true)
                .setData(ByteString.copyFrom(Zstd.compress(states.get(3))))
                .build());

        var responses = Calls.exchange(fleet.channel, SavestreamServiceGrpc.getEncodeStatesMethod(), requests);

        assertThat(Calls.join(responses, EncodeStatesResponse::getData)).isEqualTo(python);
        assertThat(fleet.metric("pleat_compression_ratio_count", "operation=encode_states"))
                .isPositive();
    }

    @Test
    void appendsTrimsListsCountsAndDecodes() throws Exception {
        List<AppendStatesRequest> requests = new ArrayList<>(Calls.chunks(
                python,
                5000,
                data -> AppendStatesRequest.newBuilder().setData(data).build()));
        requests.add(AppendStatesRequest.newBuilder().setNewInput(true).build());
        requests.addAll(Calls.chunks(
                largeState(),
                1 << 20,
                data -> AppendStatesRequest.newBuilder().setData(data).build()));
        byte[] longer = Calls.join(
                Calls.exchange(fleet.channel, SavestreamServiceGrpc.getAppendStatesMethod(), requests),
                AppendStatesResponse::getData);
        byte[] lastTwo = Calls.join(
                Calls.exchange(
                        fleet.channel,
                        SavestreamServiceGrpc.getTrimStatesMethod(),
                        Calls.chunks(
                                longer,
                                500_000,
                                data -> TrimStatesRequest.newBuilder()
                                        .setOptions(
                                                TrimStatesOptions.newBuilder().setStart(-2))
                                        .setData(data)
                                        .build())),
                TrimStatesResponse::getData);

        assertThat(Calls.exchange(
                        fleet.channel,
                        SavestreamServiceGrpc.getCountStatesMethod(),
                        Calls.chunks(
                                longer,
                                500_000,
                                data -> CountStatesRequest.newBuilder()
                                        .setData(data)
                                        .build())))
                .extracting(CountStatesResponse::getCount)
                .containsExactly(5);
        assertThat(Calls.exchange(
                        fleet.channel,
                        SavestreamServiceGrpc.getListStatesMethod(),
                        Calls.chunks(
                                python,
                                500_000,
                                data -> ListStatesRequest.newBuilder()
                                        .setData(data)
                                        .build())))
                .extracting(ListStatesResponse::getNewBlocks)
                .containsExactly(31L, 2L, 5L, 0L);
        assertThat(Calls.join(decode(lastTwo, DecodeStatesOptions.newBuilder()), DecodeStatesResponse::getData))
                .isEqualTo(Data.join(states.get(3), largeState()));
        long lastSize = largeState().length;
        assertThat(decode(longer, DecodeStatesOptions.newBuilder().setIndex(-1)))
                .hasSizeGreaterThan(1)
                .allMatch(piece -> piece.getIndex() == 4 && piece.getStateBytes() == lastSize);
        Api.fails(
                Code.INVALID_ARGUMENT,
                "OUT_OF_RANGE",
                () -> decode(python, DecodeStatesOptions.newBuilder().setIndex(4)));
    }

    @Test
    void aCancelledCallFreesItsTemporaryFile() throws Exception {
        var call = Calls.open(fleet.channel, SavestreamServiceGrpc.getEncodeStatesMethod());
        call.write(EncodeStatesRequest.newBuilder()
                .setData(ByteString.copyFrom(states.get(0)))
                .build());
        Await.until("a temporary file", () -> fleet.openTemporaryFiles() > 0);

        call.cancel("enough", null);

        Await.until("its removal", () -> fleet.openTemporaryFiles() == 0);
        assertThat(fleet.temp.toFile().list()).noneMatch(name -> name.startsWith("pleat-"));
    }
}
