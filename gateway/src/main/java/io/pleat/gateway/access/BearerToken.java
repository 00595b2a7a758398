package io.pleat.gateway.access;

import io.pleat.service.Refusal;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The token of one call. It is looked up again whenever the token file has changed. Not thread-safe. */
final class BearerToken implements Identity {
    private static final Pattern BEARER = Pattern.compile("bearer +(\\S+)", Pattern.CASE_INSENSITIVE);

    private final String token;
    private final Supplier<TokenFile> tokens;
    private @Nullable TokenFile consulted;
    private @Nullable Grant grant;

    /** Takes the value of the {@code authorization} header, which is empty if there is none. */
    BearerToken(String header, Supplier<TokenFile> tokens) {
        Matcher bearer = BEARER.matcher(header);
        this.token = bearer.matches() ? bearer.group(1) : "";
        this.tokens = tokens;
    }

    @Override
    public Grant grant() throws Refusal {
        TokenFile current = tokens.get();
        if (!current.equals(consulted)) {
            consulted = current;
            grant = current.find(token).orElse(null);
        }
        if (grant == null) {
            throw new Refusal(Refusal.Reason.BAD_TOKEN, "the call needs a bearer token that the gateway knows");
        }
        return grant;
    }
}
