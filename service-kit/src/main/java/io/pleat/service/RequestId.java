package io.pleat.service;

import io.grpc.Metadata;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Names one call in the logs and errors of every server that it passes through. */
public record RequestId(String text) {
    private static final Metadata.Key<String> HEADER =
            Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER);
    private static final Pattern HARMLESS = Pattern.compile("[\\w.-]{1,64}");

    /** The caller's id if it is fit for a log, or else a new one. */
    public static RequestId of(Metadata headers) {
        String given = headers.get(HEADER);
        return new RequestId(
                given != null && HARMLESS.matcher(given).matches()
                        ? given
                        : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()));
    }

    public Metadata toHeaders() {
        Metadata headers = new Metadata();
        headers.put(HEADER, text);
        return headers;
    }
}
