package io.pleat.gateway.relay;

import static java.util.Objects.requireNonNull;

import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.pleat.api.Messages;
import io.pleat.gateway.access.CallGuard;
import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.gateway.backend.ServiceError;
import io.pleat.service.Admission;
import io.pleat.service.CallOutcome;
import io.pleat.service.CallPermit;
import io.pleat.service.Errors;
import io.pleat.service.RawMessages;
import io.pleat.service.Refusal;
import io.pleat.service.RequestId;
import io.pleat.v1.GcRequest;
import io.pleat.v1.GcResponse;
import io.pleat.v1.StoreServiceGrpc;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * One Gc call, made on each service in turn, since each seals and rewrites only its own format. Everything here runs on
 * the call's event loop.
 */
final class GcCall extends ServerCall.Listener<byte[]> {
    private final ServerCall<byte[], byte[]> caller;
    private final RelayedMethod method;
    private final Backends backends;
    private final CallGuard guard;
    private final RequestId id;
    private final Executor eventLoop;
    private final @Nullable Deadline deadline = Context.current().getDeadline();
    private final long startNanos = System.nanoTime();
    private final GcResponse.Builder total = GcResponse.newBuilder();
    private final Set<String> warnings = new LinkedHashSet<>();
    private @Nullable CallPermit permit;
    private @Nullable CallOutcome firstError;
    private boolean begun;
    private boolean closed;

    GcCall(
            ServerCall<byte[], byte[]> caller,
            RelayedMethod method,
            Backends backends,
            CallGuard guard,
            RequestId id,
            Executor eventLoop) {
        this.caller = caller;
        this.method = method;
        this.backends = backends;
        this.guard = guard;
        this.id = id;
        this.eventLoop = eventLoop;
    }

    void start(Admission admission) {
        method.unrouted().opened();
        try {
            guard.check();
            permit = admission.admit(method.operation(), () -> eventLoop.execute(this::onIdle));
            caller.request(1);
        } catch (IOException e) {
            fail(e);
        }
    }

    @Override
    public void onMessage(byte[] request) {
        begun = true;
        try {
            callNext(backends.storing().iterator(), RawMessages.parse(GcRequest.parser(), request));
        } catch (Refusal e) {
            fail(e);
        }
    }

    @Override
    public void onHalfClose() {
        if (!begun) {
            fail(new Refusal(Refusal.Reason.BAD_REQUEST, "the call has no request"));
        }
    }

    @Override
    public void onCancel() {
        boolean late = deadline != null && deadline.isExpired();
        close(new CallOutcome(late ? Status.DEADLINE_EXCEEDED : Status.CANCELLED, new Metadata()));
    }

    private void onIdle() {
        if (!begun) {
            fail(requireNonNull(permit).idleRefusal());
        }
    }

    private void callNext(Iterator<Backend> services, GcRequest request) {
        if (closed) {
            return;
        }
        try {
            guard.check();
        } catch (Refusal e) {
            fail(e);
            return;
        }
        if (!services.hasNext()) {
            answer();
            return;
        }
        Backend service = services.next();
        var unused = service.call(StoreServiceGrpc.getGcMethod(), request, id, deadline)
                .whenCompleteAsync(
                        (response, failure) -> {
                            if (failure == null) {
                                add(response);
                            } else if (firstError == null) {
                                firstError = ServiceError.toOutcome(failure, service.format(), id);
                            }
                            callNext(services, request);
                        },
                        eventLoop);
    }

    /** Every service counts what is waiting in the whole store, so that is taken from the last. */
    private void add(GcResponse response) {
        total.setSealedLogs(total.getSealedLogs() + response.getSealedLogs())
                .setDeletedBlobs(total.getDeletedBlobs() + response.getDeletedBlobs())
                .setFreedBytes(total.getFreedBytes() + response.getFreedBytes())
                .setWaitingBlobs(response.getWaitingBlobs())
                .setWaitingBytes(response.getWaitingBytes());
        warnings.addAll(response.getWarningsList());
    }

    private void answer() {
        if (firstError != null) {
            close(firstError);
            return;
        }
        if (!caller.isCancelled()) {
            caller.sendHeaders(id.toHeaders());
            caller.sendMessage(total.addAllWarnings(warnings).build().toByteArray());
        }
        Metadata trailers = new Metadata();
        Messages.putWarnings(trailers, List.copyOf(warnings));
        close(new CallOutcome(Status.OK, trailers));
    }

    private void fail(IOException failure) {
        close(Errors.toOutcome(failure, "", id));
    }

    private void close(CallOutcome outcome) {
        if (closed) {
            return;
        }
        closed = true;
        method.unrouted().closed(startNanos, outcome);
        Errors.log(outcome, method.operation(), id);
        outcome.close(caller);
        if (permit != null) {
            permit.release();
        }
    }
}
