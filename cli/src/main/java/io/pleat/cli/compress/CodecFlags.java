package io.pleat.cli.compress;

import io.pleat.cli.codec.Codec;
import io.pleat.cli.codec.Formats;
import io.pleat.cli.codec.LocalCodec;
import io.pleat.cli.codec.MediaType;
import io.pleat.cli.remote.RemoteCodec;
import io.pleat.cli.remote.ServerFlags;
import java.io.IOException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that work on any format. */
final class CodecFlags {
    @Option(
            names = "--type",
            paramLabel = "MEDIA",
            converter = MediaType.class,
            description = "A media type, or a format's name. By default the first bytes decide.")
    String mediaType = "";

    @Mixin
    ServerFlags server = new ServerFlags();

    String packedType(String input) throws IOException {
        return Formats.packedType(mediaType, input);
    }

    Codec open() throws IOException {
        return server.isGiven() ? new RemoteCodec(server.connect()) : new LocalCodec();
    }
}
