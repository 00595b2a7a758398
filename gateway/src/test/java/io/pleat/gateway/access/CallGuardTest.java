package io.pleat.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.MethodDescriptor;
import io.pleat.service.Operation;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.DedupServiceGrpc;
import io.pleat.v1.Guard;
import io.pleat.v1.ListRequest;
import io.pleat.v1.LogstreamServiceGrpc;
import io.pleat.v1.NameSet;
import io.pleat.v1.ParcodeServiceGrpc;
import io.pleat.v1.QueryFileRequest;
import io.pleat.v1.RepositoryServiceGrpc;
import io.pleat.v1.SavestreamServiceGrpc;
import io.pleat.v1.SpritefsServiceGrpc;
import io.pleat.v1.StatResponse;
import io.pleat.v1.StoreServiceGrpc;
import java.io.IOException;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** How a call is held to its grant. */
class CallGuardTest {
    private static final Grant MINE = new Grant(false, Set.of("mine"), Set.of("my/"));

    @Test
    void everyRpcSaysHowItIsGuardedAndIsGuardedByItsNameIfItHasOne() {
        assertThat(Stream.of(
                                CodecServiceGrpc.getServiceDescriptor(),
                                StoreServiceGrpc.getServiceDescriptor(),
                                LogstreamServiceGrpc.getServiceDescriptor(),
                                SavestreamServiceGrpc.getServiceDescriptor(),
                                DedupServiceGrpc.getServiceDescriptor(),
                                ParcodeServiceGrpc.getServiceDescriptor(),
                                SpritefsServiceGrpc.getServiceDescriptor(),
                                RepositoryServiceGrpc.getServiceDescriptor())
                        .flatMap(service -> service.getMethods().stream())
                        .map(Operation::of))
                .hasSizeGreaterThan(40)
                .allSatisfy(rpc -> {
                    assertThat(rpc.guard()).isNotEqualTo(Guard.GUARD_UNSPECIFIED);
                    assertThat(rpc.namesFile() || rpc.namesSpritefs()).isEqualTo(rpc.nameField() != 0);
                });
    }

    @Test
    void aGuardByNameIsRefusedForARequestThatCannotHaveOne() {
        Operation nameless = new Operation("new", false, Guard.GUARD_READ_FILE, 0, 0, 0);
        assertThatThrownBy(new CallGuard(nameless, StatResponse.getDescriptor(), () -> Grant.EVERYTHING)::check)
                .hasMessageContaining("its request has none");
    }

    @Test
    void theLastOfTwoNamesCountsAsItIsTheOneThatTheServiceReads() throws IOException {
        CallGuard theirs = guard(ParcodeServiceGrpc.getQueryFileMethod());
        theirs.see(named("mine").concat(named("theirs")).toByteArray());
        assertThatThrownBy(theirs::check).hasMessageContaining("other names");
        CallGuard mine = guard(ParcodeServiceGrpc.getQueryFileMethod());
        mine.see(named("theirs").concat(named("mine")).toByteArray());
        mine.check();
    }

    @Test
    void aListingIsNarrowedWhateverItAsksFor() throws IOException {
        CallGuard guard = guard(StoreServiceGrpc.getListMethod());
        assertThatThrownBy(guard::check).hasMessageContaining("no request");
        byte[] request = ListRequest.newBuilder()
                .setPrefix("m")
                .setWithin(NameSet.newBuilder().addPrefixes(""))
                .build()
                .toByteArray();
        guard.see(request);
        guard.check();
        assertThat(ListRequest.parseFrom(guard.narrow(request)))
                .isEqualTo(ListRequest.newBuilder()
                        .setPrefix("m")
                        .setWithin(NameSet.newBuilder().addNames("mine").addPrefixes("my/"))
                        .build());
    }

    private static CallGuard guard(MethodDescriptor<?, ?> rpc) {
        return new CallGuard(Operation.of(rpc), Operation.definitionOf(rpc).getOutputType(), () -> MINE);
    }

    private static ByteString named(String name) {
        return QueryFileRequest.newBuilder().setName(name).build().toByteString();
    }
}
