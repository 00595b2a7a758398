package io.pleat.gateway;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.Descriptors;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.micrometer.core.instrument.MeterRegistry;
import io.pleat.service.Admission;
import io.pleat.service.CallMetrics;
import io.pleat.service.Operation;
import io.pleat.service.RawMessages;
import io.pleat.service.RequestId;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** Makes the handlers that relay calls. */
@Singleton
final class RelayFactory {
    /** The format label of a call that has not been routed. */
    private static final String UNROUTED = "none";

    private final Admission admission;
    private final MeterRegistry registry;
    private final Backends backends;
    private final Authentication authentication;

    RelayFactory(Admission admission, MeterRegistry registry, Backends backends, Authentication authentication) {
        this.authentication = authentication;
        this.admission = admission;
        this.registry = registry;
        this.backends = backends;
    }

    /** An RPC, with its meters for each format that it can go to, and for the time before it does. */
    record Method(
            MethodDescriptor<byte[], byte[]> descriptor,
            Operation operation,
            CallMetrics unrouted,
            Map<String, CallMetrics> byFormat) {
        Method {
            // gRPC holds back the headers of a call with one request until that is sent, so it would never be ready.
            descriptor = descriptor.toBuilder()
                    .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                    .build();
        }

        CallMetrics metrics(String format) {
            return byFormat.getOrDefault(format, unrouted);
        }
    }

    /** Passes every call of a typed service to one format's service. */
    ServerServiceDefinition passThrough(ServiceDescriptor service, String format) {
        Route route = new Route.Fixed(backends, format);
        return RawMessages.bind(service, rpc -> {
            Operation operation = Operation.of(rpc);
            Descriptors.MethodDescriptor definition = Operation.definitionOf(rpc);
            return handler(
                    new Method(rpc, operation, metrics(format, operation), Map.of()),
                    NamedRoute.suits(definition)
                            ? headers -> new NamedRoute(
                                    backends, authentication.grant(headers).orElseThrow(), definition)
                            : headers -> route);
        });
    }

    /** Routes each call of a Codec RPC by its content. */
    ServerCallHandler<byte[], byte[]> byContent(MethodDescriptor<byte[], byte[]> rpc) {
        Operation operation = Operation.of(rpc);
        ContentRoute.Purpose purpose =
                ContentRoute.Purpose.valueOf(operation.name().toUpperCase(Locale.ROOT));
        Map<String, CallMetrics> byFormat = new HashMap<>();
        backends.all().forEach(backend -> byFormat.put(backend.name(), metrics(backend.name(), operation)));
        return handler(
                new Method(rpc, operation, metrics(UNROUTED, operation), byFormat),
                headers -> new ContentRoute(backends, purpose));
    }

    /** The event loop of the call that is being started. */
    static Executor eventLoop() {
        io.vertx.core.Context context = requireNonNull(Vertx.currentContext());
        return task -> context.runOnContext(unused -> task.run());
    }

    private ServerCallHandler<byte[], byte[]> handler(Method method, Function<Metadata, Route> routes) {
        return (call, headers) -> {
            Relay relay = new Relay(call, method, routes.apply(headers), RequestId.of(headers), eventLoop());
            relay.start(admission);
            return relay;
        };
    }

    private CallMetrics metrics(String format, Operation operation) {
        return new CallMetrics(registry, "pleat", format, operation);
    }
}
