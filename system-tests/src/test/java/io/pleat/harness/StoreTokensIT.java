package io.pleat.harness;

import static io.pleat.harness.StoreCalls.request;
import static io.pleat.harness.StoreCalls.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status.Code;
import io.grpc.stub.MetadataUtils;
import io.pleat.v1.CheckResponse;
import io.pleat.v1.DecodeLogRequest;
import io.pleat.v1.Guard;
import io.pleat.v1.ListRequest;
import io.pleat.v1.LogstreamServiceGrpc;
import io.pleat.v1.NameSet;
import io.pleat.v1.StoreEntry;
import io.pleat.v1.StoreServiceGrpc;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What tokens may do with stored files, at a second gateway in front of the shared fleet's services. */
@ExtendWith(LocalFleet.Shared.class)
class StoreTokensIT {
    private static final String FULL = "full-0123456789abcdef";
    private static final String READER = "reader-0123456789abcdef";
    private static final String TEAM = "team-0123456789abcdef";
    private static final byte[] LINES = "one\ntwo\n".getBytes(UTF_8);

    private static Node gateway;

    @BeforeAll
    static void start(LocalFleet fleet, @TempDir Path folder) throws Exception {
        Path tokens = Files.writeString(
                folder.resolve("tokens"),
                FULL + "\n" + READER + " read-only\n" + TEAM + " prefix=t/Our%20team/ only=t/shared,t/absent\n");
        Map<String, String> services = new HashMap<>();
        for (String format : List.of("logstream", "savestream", "dedup", "parcode", "spritefs")) {
            services.put(format, "127.0.0.1:" + (fleet.port + 2 + 2 * services.size()));
        }
        gateway = Node.gateway(services, List.of("-Xmx128m", "-Dpleat.gateway.tokens=" + tokens));
        Node.start(gateway);
        for (String name :
                List.of("t/A", "t/Our team/1", "t/Our team/2", "t/our team/1", "t/shared", "t/shared2", "t/z")) {
            as(FULL).put(name, LINES);
        }
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    @Test
    @SuppressWarnings("unchecked") // Every request and response is a message.
    void everyRpcThatNamesAFileRefusesAnotherAlikeWhetherItExistsOrNot() throws Exception {
        List<MethodDescriptor<?, ?>> rpcs = BystanderIT.services().stream()
                .<MethodDescriptor<?, ?>>flatMap(service -> service.getMethods().stream())
                .filter(rpc -> Api.guardOf(rpc) == Guard.GUARD_READ_FILE || Api.guardOf(rpc) == Guard.GUARD_WRITE_FILE)
                .toList();
        assertThat(rpcs).hasSizeGreaterThanOrEqualTo(15);
        for (MethodDescriptor<?, ?> rpc : rpcs) {
            MethodDescriptor<Message, Message> method = (MethodDescriptor<Message, Message>) rpc;
            for (String name : List.of("t/our team/1", "t/shared2", "t/nothing")) {
                forbidden(() -> Calls.exchange(as(TEAM).channel(), method, List.of(named(method, name))));
            }
            if (Api.guardOf(rpc) == Guard.GUARD_WRITE_FILE) {
                forbidden(() -> Calls.exchange(as(READER).channel(), method, List.of(named(method, "t/z"))));
            }
        }
    }

    @Test
    void aLaterRequestCannotBringAnotherName() throws Exception {
        Api.fails(
                Code.INVALID_ARGUMENT,
                "BAD_REQUEST",
                () -> as(TEAM).append(write("t/shared", "ours\n"), write("t/z", "theirs\n")));
        Api.fails(
                Code.INVALID_ARGUMENT,
                "BAD_REQUEST",
                () -> Calls.exchange(
                        as(TEAM).channel(),
                        LogstreamServiceGrpc.getDecodeLogMethod(),
                        List.of(
                                DecodeLogRequest.getDefaultInstance(),
                                DecodeLogRequest.newBuilder().setName("t/z").build())));
        assertThat(as(READER).get("t/z")).isEqualTo(LINES);
    }

    @Test
    void aLimitedTokenListsItsOwnNamesInFullPages() {
        List<List<String>> own = List.of(List.of("t/Our team/1", "t/Our team/2"), List.of("t/shared"));
        assertThat(as(TEAM).pages(ListRequest.newBuilder().setPageSize(2))).isEqualTo(own);
        assertThat(as(TEAM).pages(ListRequest.newBuilder()
                        .setPageSize(2)
                        .setWithin(NameSet.newBuilder().addPrefixes(""))))
                .isEqualTo(own);
        assertThat(as(TEAM).pages(ListRequest.newBuilder().setPrefix("t/z"))).containsExactly(List.of());
        assertThat(as(READER).pages(ListRequest.newBuilder().setPrefix("t/z"))).containsExactly(List.of("t/z"));
        Api.fails(
                Code.INVALID_ARGUMENT,
                "BAD_REQUEST",
                () -> Calls.exchange(as(TEAM).channel(), StoreServiceGrpc.getListMethod(), List.of()));
    }

    @Test
    void theWholeStoreIsClosedToALimitedToken() throws Exception {
        forbidden(() -> as(TEAM).gc());
        forbidden(() -> as(TEAM).check());
        forbidden(() -> as(READER).gc());
        assertThat(as(READER).check()).last().matches(CheckResponse::hasSummary);
    }

    @ParameterizedTest
    @ValueSource(strings = {FULL, TEAM})
    void onlyAnUnlimitedTokenIsToldStoredSizes(String token) throws Exception {
        boolean told = token.equals(FULL);
        String name = "t/Our team/sized";
        AtomicReference<Metadata> trailers = new AtomicReference<>();
        StoreCalls store = new StoreCalls(ClientInterceptors.intercept(
                as(token).channel(), MetadataUtils.newCaptureMetadataInterceptor(new AtomicReference<>(), trailers)));
        List<StoreEntry> entries = new ArrayList<>();

        entries.add(store.put(name, LINES));
        assertThat(trailers.get().keys().contains("pleat-packed-bytes")).isEqualTo(told);
        entries.add(store.append(write(name, "three\n")).get(1).getLanded().getEntry());
        assertThat(trailers.get().keys().contains("pleat-packed-bytes")).isEqualTo(told);
        entries.add(store.stat(name));
        entries.add(store.stub()
                .list(ListRequest.newBuilder().setPrefix(name).build())
                .getEntries(0));
        entries.add(Calls.exchange(
                        store.channel(),
                        StoreServiceGrpc.getGetMethod(),
                        List.of(request(name).build()))
                .get(1)
                .getSummary()
                .getEntry());

        assertThat(store.text(request(name))).isEqualTo("one\ntwo\nthree\n");
        store.delete(name);
        assertThat(entries).allSatisfy(entry -> {
            assertThat(entry.getPlainBytes()).isPositive();
            assertThat(entry.hasStoredBytes()).isEqualTo(told);
        });
    }

    private static StoreCalls as(String token) {
        Metadata headers = new Metadata();
        headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
        return new StoreCalls(
                ClientInterceptors.intercept(gateway.channel(), MetadataUtils.newAttachHeadersInterceptor(headers)));
    }

    private static void forbidden(ThrowingCallable call) {
        Api.fails(Code.PERMISSION_DENIED, "FORBIDDEN", call);
    }

    private static Message named(MethodDescriptor<Message, Message> rpc, String name) {
        Message prototype =
                ((MethodDescriptor.PrototypeMarshaller<Message>) rpc.getRequestMarshaller()).getMessagePrototype();
        return prototype.toBuilder()
                .setField(prototype.getDescriptorForType().findFieldByName("name"), name)
                .build();
    }
}
