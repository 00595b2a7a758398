package io.pleat.gateway.relay;

import static java.util.Objects.requireNonNull;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.pleat.api.Messages;
import io.pleat.gateway.access.Identity;
import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.route.Route;
import io.pleat.service.Admission;
import io.pleat.service.CallMetrics;
import io.pleat.service.CallOutcome;
import io.pleat.service.CallPermit;
import io.pleat.service.Errors;
import io.pleat.service.Refusal;
import io.pleat.service.RequestId;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Carries one call between a caller and a service. It asks either side for a message only when the other is ready
 * for it, so it holds one in each direction at most. Everything here runs on the call's event loop.
 */
final class Relay extends ServerCall.Listener<byte[]> {
    private final ServerCall<byte[], byte[]> caller;
    private final RelayedMethod method;
    private final Route route;
    private final Identity identity;
    private final RequestId id;
    private final Executor eventLoop;
    private final @Nullable Deadline deadline = Context.current().getDeadline();
    private final long startNanos = System.nanoTime();
    private CallMetrics metrics;
    private String format = "";
    private @Nullable CallPermit permit;
    private @Nullable ClientCall<byte[], InputStream> service;
    private long unroutedBytes;
    private boolean routing = true;
    private boolean requestWanted;
    private boolean requestsEnded;
    private boolean responseHeldBack;
    private boolean cancelled;
    private boolean closed;

    Relay(
            ServerCall<byte[], byte[]> caller,
            RelayedMethod method,
            Route route,
            Identity identity,
            RequestId id,
            Executor eventLoop) {
        this.id = id;
        this.caller = caller;
        this.method = method;
        this.route = route;
        this.identity = identity;
        this.eventLoop = eventLoop;
        this.metrics = method.unrouted();
    }

    void start(Admission admission) {
        metrics.opened();
        attempt(() -> {
            permit = admission.admit(method.operation(), () -> eventLoop.execute(this::onIdle));
            continueRouting();
        });
    }

    @Override
    public void onMessage(byte[] request) {
        requestWanted = false;
        attempt(() -> {
            requireNonNull(permit).carryRequest(request.length);
            int size = method.operation().requestBytes(request);
            if (service == null) {
                unroutedBytes += size;
                route.add(request);
                continueRouting();
            } else {
                authorize();
                metrics.received(size);
                service.sendMessage(request);
                askCaller();
            }
        });
    }

    @Override
    public void onHalfClose() {
        requestsEnded = true;
        attempt(() -> {
            if (service != null) {
                service.halfClose();
            } else if (routing) {
                continueRouting();
            }
        });
    }

    @Override
    public void onReady() {
        if (responseHeldBack && !closed) {
            askService();
        }
    }

    @Override
    public void onCancel() {
        cancelled = true;
        boolean late = deadline != null && deadline.isExpired();
        close(new CallOutcome(late ? Status.DEADLINE_EXCEEDED : Status.CANCELLED, new Metadata()));
        onComplete();
    }

    @Override
    public void onComplete() {
        if (permit != null) {
            permit.release();
        }
    }

    private void continueRouting() {
        if (route.needsMore() && !requestsEnded) {
            askCaller();
            return;
        }
        routing = false;
        var unused = route.prepare().thenRunAsync(() -> attempt(this::chooseBackend), eventLoop);
    }

    /** Repeated for each message, so that taking a token away also ends its open calls. */
    private void authorize() throws Refusal {
        route.authorize(identity.grant());
    }

    private void chooseBackend() throws IOException {
        authorize();
        Backend backend = route.choose();
        format = backend.format();
        metrics.moveTo(method.metrics(format));
        metrics = method.metrics(format);
        metrics.received(unroutedBytes);
        var unused = backend.nextChannel()
                .thenAcceptAsync(
                        channel -> attempt(() -> connect(backend, channel.orElseThrow(backend::down))), eventLoop);
    }

    private void connect(Backend backend, Channel channel) {
        CallOptions options = CallOptions.DEFAULT.withDeadline(deadline).withExecutor(eventLoop);
        // Outside the caller's context, whose cancellation would otherwise look like a lost service.
        Context callers = Context.ROOT.attach();
        ClientCall<byte[], InputStream> call = channel.newCall(method.toService(), options);
        Context.ROOT.detach(callers);
        service = call;
        call.start(new Responses(backend), id.toHeaders());
        route.keptRequests().forEach(call::sendMessage);
        if (requestsEnded) {
            call.halfClose();
        }
        call.request(1);
        askCaller();
    }

    private void askCaller() {
        if (!requestWanted && !requestsEnded && (service == null || service.isReady())) {
            requestWanted = true;
            caller.request(1);
        }
    }

    private void askService() {
        responseHeldBack = !caller.isReady();
        if (!responseHeldBack) {
            requireNonNull(service).request(1);
        }
    }

    /**
     * The service watches for a caller that does not send. It cannot see one that does not read, or is not yet routed.
     */
    private void onIdle() {
        if (closed) {
            onComplete();
        } else if (responseHeldBack || routing) {
            close(Errors.toOutcome(requireNonNull(permit).idleRefusal(), format, id));
        }
    }

    private void attempt(Step step) {
        try {
            if (!closed) {
                step.run();
            }
        } catch (IOException | RuntimeException e) {
            close(Errors.toOutcome(e, format, id));
        }
    }

    private void close(CallOutcome outcome) {
        if (closed) {
            return;
        }
        closed = true;
        if (service != null) {
            service.cancel("the gateway has ended the call", null);
        }
        if (permit != null) {
            permit.freeWorkspace();
            permit.touch();
        }
        metrics.closed(startNanos, outcome);
        Errors.log(outcome, method.operation(), id);
        if (!cancelled) {
            outcome.close(caller);
        }
    }

    private interface Step {
        void run() throws IOException;
    }

    private final class Responses extends ClientCall.Listener<InputStream> {
        private final Backend backend;

        Responses(Backend backend) {
            this.backend = backend;
        }

        @Override
        public void onHeaders(Metadata headers) {
            // Before anything has been sent, a call that is not ready is one that gRPC has ended. See CallOutcome.
            if (caller.isReady()) {
                attempt(() -> caller.sendHeaders(id.toHeaders()));
            } else {
                onCancel();
            }
        }

        @Override
        public void onMessage(InputStream unread) {
            attempt(() -> {
                authorize();
                requireNonNull(permit).carry(unread.available());
                byte[] response = caller.getMethodDescriptor().parseResponse(unread);
                // The size of a compressed message is known only now.
                requireNonNull(permit).carry(response.length);
                metrics.sent(method.operation().responseBytes(response));
                caller.sendMessage(response);
                askService();
            });
        }

        @Override
        public void onReady() {
            attempt(Relay.this::askCaller);
        }

        @Override
        public void onClose(Status status, Metadata trailers) {
            service = null;
            close(
                    isFromTransport(status, trailers)
                            ? Errors.toOutcome(backend.down(), format, id)
                            : new CallOutcome(status, trailers));
        }

        /** A lost connection shows under several codes, but never with Pleat's own details. */
        private static boolean isFromTransport(Status status, Metadata trailers) {
            return switch (status.getCode()) {
                case UNAVAILABLE, UNKNOWN, INTERNAL, CANCELLED ->
                    Messages.errorInfo(status, trailers).isEmpty();
                default -> false;
            };
        }
    }
}
