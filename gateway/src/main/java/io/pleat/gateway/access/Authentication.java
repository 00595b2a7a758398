package io.pleat.gateway.access;

import grpc.health.v1.HealthGrpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.pleat.gateway.GatewaySettings;
import io.pleat.service.Errors;
import io.pleat.service.Refusal;
import io.pleat.service.RequestId;
import io.pleat.service.credentials.FileWatcher;
import io.quarkus.grpc.GlobalInterceptor;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets no call but health through without a known bearer token, if there is a token file. */
@GlobalInterceptor
@Singleton
public final class Authentication implements ServerInterceptor {
    private static final Metadata.Key<String> HEADER =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

    private final @Nullable Supplier<TokenFile> tokens;

    Authentication(GatewaySettings settings, FileWatcher watcher) throws IOException {
        Path file = settings.tokens().orElse(null);
        tokens = file == null
                ? null
                : watcher.watch(
                        "tokens", List.of(file), contents -> new TokenFile(new ByteArrayInputStream(contents.get(0))));
    }

    public Identity identify(Metadata headers) {
        return tokens == null
                ? () -> Grant.EVERYTHING
                : new BearerToken(Objects.requireNonNullElse(headers.get(HEADER), ""), tokens);
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        if (!HealthGrpc.SERVICE_NAME.equals(call.getMethodDescriptor().getServiceName())) {
            try {
                identify(headers).grant();
            } catch (Refusal refusal) {
                Errors.toOutcome(refusal, "", RequestId.of(headers)).close(call);
                return new ServerCall.Listener<>() {};
            }
        }
        return next.startCall(call, headers);
    }
}
