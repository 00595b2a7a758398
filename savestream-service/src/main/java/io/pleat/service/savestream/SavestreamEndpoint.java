package io.pleat.service.savestream;

import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.pleat.core.internal.MeteredInput;
import io.pleat.savestream.SavestreamOptions;
import io.pleat.savestream.SavestreamReader;
import io.pleat.savestream.SavestreamWriter;
import io.pleat.savestream.State;
import io.pleat.service.Call;
import io.pleat.service.Endpoints;
import io.pleat.service.InputSequence;
import io.pleat.service.Refusal;
import io.pleat.service.store.ServedStore;
import io.pleat.v1.AppendStatesOptions;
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
import io.quarkus.grpc.GrpcService;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;

/** The typed service: everything that can be done to a series of states. */
@GrpcService
final class SavestreamEndpoint implements BindableService {
    private final Endpoints endpoints;
    private final StoredStates stored;

    SavestreamEndpoint(Endpoints endpoints, ServedStore store) {
        this.endpoints = endpoints;
        this.stored = new StoredStates(store);
    }

    @Override
    public ServerServiceDefinition bindService() {
        return endpoints
                .serve(SavestreamServiceGrpc.getServiceDescriptor(), "savestream")
                .with(SavestreamServiceGrpc.getEncodeStatesMethod(), SavestreamEndpoint::encode)
                .with(SavestreamServiceGrpc.getDecodeStatesMethod(), this::decode)
                .with(SavestreamServiceGrpc.getAppendStatesMethod(), SavestreamEndpoint::append)
                .with(SavestreamServiceGrpc.getTrimStatesMethod(), this::trim)
                .with(SavestreamServiceGrpc.getListStatesMethod(), this::list)
                .with(SavestreamServiceGrpc.getCountStatesMethod(), this::count)
                .build();
    }

    private static void encode(Call<EncodeStatesRequest, EncodeStatesResponse> call) throws IOException {
        EncodeStatesOptions asked = call.peek().getOptions();
        SavestreamOptions options =
                new SavestreamOptions(asked.getPlain(), asked.getBare(), Refusal.knownLevel(asked.getLevel()));
        OutputStream out = call.output(
                data -> EncodeStatesResponse.newBuilder().setData(data).build());
        try (SavestreamWriter writer = SavestreamWriter.create(out, options, call.workspace())) {
            addAll(writer, new InputSequence<>(call, EncodeStatesRequest::getData, EncodeStatesRequest::getNewInput));
            call.reportSizes(writer.addedBytes(), call.bytesOut());
        }
    }

    private static void append(Call<AppendStatesRequest, AppendStatesResponse> call) throws IOException {
        AppendStatesOptions asked = call.peek().getOptions();
        SavestreamOptions options =
                SavestreamOptions.DEFAULT.withPlain(asked.getPlain()).withLevel(Refusal.knownLevel(asked.getLevel()));
        InputSequence<AppendStatesRequest> inputs =
                new InputSequence<>(call, AppendStatesRequest::getData, AppendStatesRequest::getNewInput);
        InputStream existing = Objects.requireNonNullElseGet(inputs.next(), InputStream::nullInputStream);
        OutputStream out = call.output(
                data -> AppendStatesResponse.newBuilder().setData(data).build());
        MeteredInput before = new MeteredInput(existing);
        try (SavestreamWriter writer = SavestreamWriter.extend(before, out, options, call.workspace())) {
            addAll(writer, inputs);
            call.reportSizes(writer.addedBytes(), call.bytesOut() - before.count());
        }
    }

    private static void addAll(SavestreamWriter writer, InputSequence<?> inputs) throws IOException {
        for (InputStream states; (states = inputs.next()) != null; ) {
            writer.add(states);
        }
        writer.finish();
    }

    private void decode(Call<DecodeStatesRequest, DecodeStatesResponse> call) throws IOException {
        if (!call.peek().getName().isEmpty()) {
            stored.decode(call);
            return;
        }
        DecodeStatesOptions asked = call.peek().getOptions();
        try (SavestreamReader reader =
                new SavestreamReader(call.input(DecodeStatesRequest::getData), call.workspace())) {
            if (asked.hasIndex()) {
                State chosen = reader.get(asked.getIndex());
                reader.confirm(List.of(chosen));
                send(chosen, call);
                return;
            }
            for (State state; (state = reader.next()) != null; ) {
                send(state, call);
            }
            call.reportSizes(call.bytesOut(), call.bytesIn());
        }
    }

    private static void send(State state, Call<?, DecodeStatesResponse> call) throws IOException {
        DecodeStatesResponse.Builder response =
                DecodeStatesResponse.newBuilder().setIndex(state.index()).setStateBytes(state.size());
        try (OutputStream out = call.output(data -> response.setData(data).build())) {
            state.writeTo(out);
        }
    }

    private void trim(Call<TrimStatesRequest, TrimStatesResponse> call) throws IOException {
        TrimStatesOptions asked = call.peek().getOptions();
        SavestreamOptions options =
                SavestreamOptions.DEFAULT.withBare(asked.getBare()).withLevel(Refusal.knownLevel(asked.getLevel()));
        int end = asked.hasEnd() ? asked.getEnd() : Integer.MAX_VALUE;
        OutputStream out = call.output(
                data -> TrimStatesResponse.newBuilder().setData(data).build());
        if (!call.peek().getName().isEmpty()) {
            stored.use(call.peek().getName(), call, series -> series.trim(asked.getStart(), end, out, options));
            return;
        }
        try (SavestreamReader reader = new SavestreamReader(call.input(TrimStatesRequest::getData), call.workspace())) {
            SavestreamWriter.trim(reader, asked.getStart(), end, out, options, call.workspace());
        }
    }

    private void list(Call<ListStatesRequest, ListStatesResponse> call) throws IOException {
        if (!call.peek().getName().isEmpty()) {
            stored.list(call);
            return;
        }
        try (SavestreamReader reader = new SavestreamReader(call.input(ListStatesRequest::getData), call.workspace())) {
            for (State state; (state = reader.next()) != null; ) {
                call.send(ListStatesResponse.newBuilder()
                        .setIndex(state.index())
                        .setStateBytes(state.size())
                        .setFrameBytes(state.frameBytes())
                        .setNewBlocks(state.newBlocks())
                        .setNewSuperblocks(state.newSuperblocks())
                        .setRatio((double) state.size() / state.frameBytes())
                        .setHasChecksum(state.hasChecksum())
                        .build());
            }
        }
    }

    private void count(Call<CountStatesRequest, CountStatesResponse> call) throws IOException {
        if (!call.peek().getName().isEmpty()) {
            stored.count(call);
            return;
        }
        try (SavestreamReader reader =
                new SavestreamReader(call.input(CountStatesRequest::getData), call.workspace())) {
            call.send(CountStatesResponse.newBuilder().setCount(reader.length()).build());
        }
    }
}
