package io.pleat.gateway.route;

import com.google.protobuf.ByteString;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.pleat.core.FormatException;
import io.pleat.core.FormatInfo;
import io.pleat.core.internal.routing.Router;
import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.gateway.backend.ServiceError;
import io.pleat.service.Operation;
import io.pleat.service.RawMessages;
import io.pleat.service.Refusal;
import io.pleat.service.RequestId;
import io.pleat.v1.AppendRequest;
import io.pleat.v1.FormatDescription;
import io.pleat.v1.Guard;
import io.pleat.v1.StatRequest;
import io.pleat.v1.StatResponse;
import io.pleat.v1.StoreServiceGrpc;
import java.io.IOException;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The route of a call on a stored file: to the service of its format, which any service can tell. An append to a name
 * that does not exist goes by its first request alone, since a live log cannot wait for more.
 */
public final class StoredRoute extends FirstRequestRoute {
    private final Backends backends;
    private final Operation operation;
    private final RequestId id;
    private final @Nullable Deadline deadline = Context.current().getDeadline();

    /** Null for a name that does not exist. */
    private volatile @Nullable String format;

    /** To be made in the context of the call. */
    public StoredRoute(Backends backends, Operation operation, RequestId id) {
        this.backends = backends;
        this.operation = operation;
        this.id = id;
    }

    @Override
    public CompletableFuture<?> prepare() throws Refusal {
        StatRequest question = StatRequest.newBuilder()
                .setName(operation.nameIn(firstRequest()))
                .build();
        return backends.askForStore()
                .thenCompose(unused -> ask(question))
                .thenAccept(answer -> format = answer.getEntry().getFormat())
                .exceptionallyCompose(failure -> makesName(ServiceError.causeOf(failure))
                        ? backends.askUndescribed().thenRun(() -> {})
                        : CompletableFuture.failedFuture(failure));
    }

    @Override
    public Backend choose() throws IOException {
        String known = format;
        return backends.forFormat(known != null ? known : formatOfNewName().name());
    }

    private CompletableFuture<StatResponse> ask(StatRequest question) {
        try {
            return ask(backends.storingInTurn().iterator(), question);
        } catch (Refusal noService) {
            return CompletableFuture.failedFuture(noService);
        }
    }

    /** A service that has just been lost, or that is busy, must not fail the calls of another format. */
    private CompletableFuture<StatResponse> ask(Iterator<Backend> services, StatRequest question) {
        return services.next()
                .call(StoreServiceGrpc.getStatMethod(), question, id, deadline)
                .exceptionallyCompose(failure -> isLostOrBusy(ServiceError.causeOf(failure)) && services.hasNext()
                        ? ask(services, question)
                        : CompletableFuture.failedFuture(failure));
    }

    private static boolean isLostOrBusy(Throwable failure) {
        return failure instanceof ServiceError error
                ? error.outcome().status().getCode() == Status.Code.RESOURCE_EXHAUSTED
                : failure instanceof Refusal;
    }

    private boolean makesName(Throwable failure) {
        return operation.guard() == Guard.GUARD_WRITE_FILE
                && failure instanceof ServiceError error
                && error.outcome().status().getCode() == Status.Code.NOT_FOUND;
    }

    private FormatInfo formatOfNewName() throws IOException {
        AppendRequest request = RawMessages.parse(AppendRequest.parser(), firstRequest());
        String mediaType = request.getOptions().getMediaType();
        Optional<FormatInfo> byType = backends.router(format -> true).forMediaType(mediaType);
        if (byType.isPresent()) {
            return byType.get();
        }
        ByteString data = request.getData();
        byte[] head = data.substring(0, Math.min(data.size(), Router.plainHeadBytes()))
                .toByteArray();
        try {
            FormatInfo chosen =
                    backends.router(FormatDescription::getAppendable).forPlain(mediaType, head);
            if (chosen.fallback() != FormatInfo.Fallback.NONE
                    && (ContentRoute.isSpecific(mediaType) || !Router.looksLikeText(head))) {
                backends.requireAllDescribed();
            }
            return chosen;
        } catch (FormatException unclaimed) {
            backends.requireAllDescribed();
            throw unclaimed;
        }
    }
}
