package io.pleat.gateway;

import grpc.health.v1.HealthGrpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.pleat.service.Errors;
import io.pleat.service.Refusal;
import io.pleat.service.RequestId;
import io.quarkus.grpc.GlobalInterceptor;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lets no call but health through without a known bearer token, if there is a token file. */
@GlobalInterceptor
@Singleton
final class Authentication implements ServerInterceptor {
    private static final Metadata.Key<String> HEADER =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
    private static final Pattern BEARER = Pattern.compile("bearer +(\\S+)", Pattern.CASE_INSENSITIVE);

    private final @Nullable TokenFile tokens;

    Authentication(GatewaySettings settings) throws IOException {
        if (settings.tokens().isEmpty()) {
            tokens = null;
        } else {
            try (InputStream file = Files.newInputStream(settings.tokens().get())) {
                tokens = new TokenFile(file);
            }
        }
    }

    /** Empty for a caller that is not known. */
    Optional<Grant> grant(Metadata headers) {
        if (tokens == null) {
            return Optional.of(Grant.EVERYTHING);
        }
        Matcher bearer = BEARER.matcher(Objects.requireNonNullElse(headers.get(HEADER), ""));
        return bearer.matches() ? tokens.find(bearer.group(1)) : Optional.empty();
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        if (HealthGrpc.SERVICE_NAME.equals(call.getMethodDescriptor().getServiceName())
                || grant(headers).isPresent()) {
            return next.startCall(call, headers);
        }
        Refusal refusal = new Refusal(Refusal.Reason.BAD_TOKEN, "the call needs a bearer token that the gateway knows");
        Errors.toOutcome(refusal, "", RequestId.of(headers)).close(call);
        return new ServerCall.Listener<>() {};
    }
}
