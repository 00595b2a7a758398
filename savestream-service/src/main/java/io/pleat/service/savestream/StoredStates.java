package io.pleat.service.savestream;

import io.pleat.savestream.StoredSeries;
import io.pleat.service.Call;
import io.pleat.service.store.ServedStore;
import io.pleat.v1.CountStatesRequest;
import io.pleat.v1.CountStatesResponse;
import io.pleat.v1.DecodeStatesOptions;
import io.pleat.v1.DecodeStatesRequest;
import io.pleat.v1.DecodeStatesResponse;
import io.pleat.v1.ListStatesRequest;
import io.pleat.v1.ListStatesResponse;
import java.io.IOException;

/** Answers the typed calls that name a stored series. Each reads only the states that it needs. */
final class StoredStates {
    private final ServedStore store;

    interface SeriesUser {
        void use(StoredSeries series) throws IOException;
    }

    StoredStates(ServedStore store) {
        this.store = store;
    }

    void use(String name, Call<?, ?> call, SeriesUser user) throws IOException {
        ServedStore.inPlaceOfData(
                call, () -> store.use(name, content -> user.use(new StoredSeries(content, call.workspace()))));
    }

    void decode(Call<DecodeStatesRequest, DecodeStatesResponse> call) throws IOException {
        DecodeStatesOptions asked = call.peek().getOptions();
        use(call.peek().getName(), call, series -> {
            if (asked.hasIndex()) {
                send(series, series.describe(asked.getIndex()), call);
            } else {
                series.forEach(state -> send(series, state, call));
            }
        });
    }

    void list(Call<ListStatesRequest, ListStatesResponse> call) throws IOException {
        use(call.peek().getName(), call, series -> series.forEach(state -> call.send(describe(state))));
    }

    void count(Call<CountStatesRequest, CountStatesResponse> call) throws IOException {
        CountStatesResponse.Builder response = CountStatesResponse.newBuilder();
        use(call.peek().getName(), call, series -> response.setCount(Math.toIntExact(series.length())));
        call.send(response.build());
    }

    private static void send(StoredSeries series, StoredSeries.Summary state, Call<?, DecodeStatesResponse> call)
            throws IOException {
        DecodeStatesResponse.Builder response = DecodeStatesResponse.newBuilder()
                .setIndex(Math.toIntExact(state.index()))
                .setStateBytes(state.size());
        series.writeState(
                state.index(), call.output(data -> response.setData(data).build()));
    }

    private static ListStatesResponse describe(StoredSeries.Summary state) {
        return ListStatesResponse.newBuilder()
                .setIndex(Math.toIntExact(state.index()))
                .setStateBytes(state.size())
                .setFrameBytes(state.storedBytes())
                .setNewBlocks(state.newBlocks())
                .setRatio((double) state.size() / state.storedBytes())
                .setHasChecksum(true)
                .build();
    }
}
