package io.pleat.cli.compress;

import io.pleat.cli.codec.Codec;
import io.pleat.cli.codec.Formats;
import io.pleat.cli.codec.LocalCodec;
import io.pleat.cli.codec.MediaType;
import io.pleat.cli.io.Input;
import io.pleat.cli.remote.Connections;
import io.pleat.cli.remote.RemoteCodec;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that work on any format. */
final class CodecFlags {
    @Option(
            names = "--type",
            paramLabel = "MEDIA",
            converter = MediaType.class,
            description = "A media type, or a format's name. By default the first bytes decide.")
    String mediaType = "";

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

    /** The media type of a packed input: the one that was given, or else that of a format that its end shows. */
    String packedType(String input) throws IOException {
        return mediaType.isEmpty() && Input.isFile(input)
                ? Failure.about(input, () -> Formats.mediaTypeByEnd(Input.path(input)))
                : mediaType;
    }

    Codec open() throws IOException {
        if (server == null) {
            if (ca != null || tls || tokenFile != null) {
                throw new UsageException("--ca, --tls and --token-file go with --server");
            }
            return new LocalCodec();
        }
        Matcher address =
                Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})").matcher(server);
        if (!address.matches() || Integer.parseInt(address.group(2)) > 65535) {
            throw new UsageException("--server takes HOST:PORT, not '" + server + "'");
        }
        return new RemoteCodec(server, Connections.open(server, tls, ca, tokenFile));
    }
}
