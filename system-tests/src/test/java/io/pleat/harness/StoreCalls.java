package io.pleat.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.Duration;
import io.grpc.Channel;
import io.pleat.v1.AppendRequest;
import io.pleat.v1.AppendResponse;
import io.pleat.v1.CheckRequest;
import io.pleat.v1.CheckResponse;
import io.pleat.v1.DeleteRequest;
import io.pleat.v1.GcRequest;
import io.pleat.v1.GcResponse;
import io.pleat.v1.GetRequest;
import io.pleat.v1.GetResponse;
import io.pleat.v1.GetSummary;
import io.pleat.v1.ListRequest;
import io.pleat.v1.ListResponse;
import io.pleat.v1.PutRequest;
import io.pleat.v1.PutResponse;
import io.pleat.v1.StatRequest;
import io.pleat.v1.StoreEntry;
import io.pleat.v1.StorePutOptions;
import io.pleat.v1.StoreServiceGrpc;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** The Store calls, in a line each. Each checks the checksum in its answer. */
record StoreCalls(Channel channel) {
    StoreServiceGrpc.StoreServiceBlockingStub stub() {
        return StoreServiceGrpc.newBlockingStub(channel);
    }

    StoreEntry put(String name, byte[] data) throws Exception {
        return put(name, data, StorePutOptions.newBuilder()).getEntry();
    }

    PutResponse put(String name, byte[] data, StorePutOptions.Builder options) throws Exception {
        List<PutRequest> requests = Calls.chunks(
                data, 100_000, piece -> PutRequest.newBuilder().setData(piece).build());
        requests.set(
                0, requests.get(0).toBuilder().setName(name).setOptions(options).build());
        PutResponse answer = Calls.exchange(channel, StoreServiceGrpc.getPutMethod(), requests)
                .get(0);
        assertThat(answer.getBytesIn()).isEqualTo(data.length);
        assertThat(answer.getCrc32C()).isEqualTo(crc32c(data));
        return answer;
    }

    byte[] get(String name) throws Exception {
        return get(request(name));
    }

    byte[] get(GetRequest.Builder request) throws Exception {
        List<GetResponse> responses =
                Calls.exchange(channel, StoreServiceGrpc.getGetMethod(), List.of(request.build()));
        byte[] data = Calls.join(responses, GetResponse::getData);
        GetSummary summary = responses.get(responses.size() - 1).getSummary();
        assertThat(summary.getEntry().getName()).isEqualTo(request.getName());
        assertThat(summary.getBytesOut()).isEqualTo(data.length);
        assertThat(summary.getCrc32C()).isEqualTo(crc32c(data));
        return data;
    }

    String text(GetRequest.Builder request) throws Exception {
        return new String(get(request), UTF_8);
    }

    List<AppendResponse> append(AppendRequest.Builder... requests) throws Exception {
        return Calls.exchange(
                channel,
                StoreServiceGrpc.getAppendMethod(),
                Stream.of(requests).map(AppendRequest.Builder::build).toList());
    }

    StoreEntry stat(String name) {
        return stub().stat(StatRequest.newBuilder().setName(name).build()).getEntry();
    }

    void delete(String name) {
        assertThat(stub().delete(DeleteRequest.newBuilder().setName(name).build())
                        .getRemovedBytes())
                .isZero();
    }

    /** The names on each page. */
    List<List<String>> pages(ListRequest.Builder request) {
        List<List<String>> pages = new ArrayList<>();
        do {
            ListResponse page = stub().list(request.build());
            pages.add(page.getEntriesList().stream().map(StoreEntry::getName).toList());
            request.setPageToken(page.getNextPageToken());
        } while (!request.getPageToken().isEmpty());
        return pages;
    }

    /** With no grace period. */
    GcResponse gc() {
        return stub().gc(GcRequest.newBuilder()
                .setGrace(Duration.getDefaultInstance())
                .build());
    }

    List<CheckResponse> check() throws Exception {
        return Calls.exchange(
                channel,
                StoreServiceGrpc.getCheckMethod(),
                List.of(CheckRequest.newBuilder().setReadData(true).build()));
    }

    static GetRequest.Builder request(String name) {
        return GetRequest.newBuilder().setName(name);
    }

    static AppendRequest.Builder write(String name, String text) {
        return write(name, text.getBytes(UTF_8));
    }

    static AppendRequest.Builder write(String name, byte[] data) {
        return AppendRequest.newBuilder().setName(name).setData(ByteString.copyFrom(data));
    }

    static int crc32c(byte[] data) {
        CRC32C crc = new CRC32C();
        crc.update(data);
        return (int) crc.getValue();
    }
}
