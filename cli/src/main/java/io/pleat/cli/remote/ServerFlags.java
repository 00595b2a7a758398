package io.pleat.cli.remote;

import static java.util.Objects.requireNonNull;

import io.pleat.cli.shell.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that send a command to a gateway. */
public final class ServerFlags {
    @Option(names = "--server", paramLabel = "HOST:PORT", description = "Have this gateway do the work.")
    @Nullable
    String server;

    @Option(names = "--ca", paramLabel = "FILE", description = "Use TLS, and trust this PEM certificate.")
    @Nullable
    Path ca;

    @Option(names = "--tls", description = "Use TLS, and trust what Java trusts.")
    boolean tls;

    @Option(names = "--token-file", paramLabel = "FILE", description = "Send the bearer token in this file.")
    @Nullable
    Path tokenFile;

    public boolean isGiven() {
        if (server == null && (ca != null || tls || tokenFile != null)) {
            throw new UsageException("--ca, --tls and --token-file go with --server");
        }
        return server != null;
    }

    public Gateway connect() throws IOException {
        String address = requireNonNull(server);
        Matcher parts =
                Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})").matcher(address);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65535) {
            throw new UsageException("--server takes HOST:PORT, not '" + address + "'");
        }
        return new Gateway(address, Connections.open(address, tls, ca, tokenFile));
    }
}
