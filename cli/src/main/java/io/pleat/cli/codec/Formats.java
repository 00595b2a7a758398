package io.pleat.cli.codec;

import io.pleat.core.Format;
import io.pleat.core.FormatInfo;
import io.pleat.core.internal.FileRanges;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.Router;
import io.pleat.dedup.DedupFormat;
import io.pleat.logstream.LogstreamFormat;
import io.pleat.parcode.ParcodeFormat;
import io.pleat.savestream.SavestreamFormat;
import io.pleat.spritefs.SpritefsFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Every format that this release has, and the choice among them. */
public final class Formats {
    public static final List<Format> ALL = List.of(
            new LogstreamFormat(),
            new SavestreamFormat(),
            new DedupFormat(),
            new ParcodeFormat(),
            new SpritefsFormat());

    private static final Router ROUTER =
            new Router(ALL.stream().map(Format::info).toList());

    private Formats() {}

    /** A format, and all of the input that it was chosen for. */
    public record Routed(Format format, InputStream input) {}

    public static Routed forPlain(InputStream plain, String mediaType) throws IOException {
        byte[] head = plain.readNBytes(Router.plainHeadBytes());
        return routed(ROUTER.forPlain(mediaType, head), head, plain);
    }

    public static Routed forPacked(InputStream packed, String mediaType) throws IOException {
        byte[] start = packed.readNBytes(Router.packedHeadBytes(new byte[0]));
        InputStream whole = Inputs.prepend(start, packed);
        byte[] head = whole.readNBytes(Router.packedHeadBytes(start));
        return routed(ROUTER.forPacked(mediaType, head), head, whole);
    }

    /** Empty unless the file is of a format that is told by its last bytes. */
    public static String mediaTypeByEnd(Path file) throws IOException {
        int count = Router.packedHeadBytes(new byte[0]);
        try (FileChannel channel = FileChannel.open(file)) {
            byte[] tail = FileRanges.input(channel, Math.max(0, channel.size() - count))
                    .readNBytes(count);
            return ROUTER.forTrailer(tail).map(FormatInfo::mediaType).orElse("");
        }
    }

    /** The name that a packed file had before, if its extension tells. */
    public static Optional<String> plainName(String packedName) {
        String extensions = ALL.stream()
                .map(format -> Pattern.quote(format.info().extension()))
                .collect(Collectors.joining("|"));
        Matcher name =
                Pattern.compile("(?is)(.*[^/])(" + extensions + ")(\\.zst)?").matcher(packedName);
        return name.matches() ? Optional.of(name.group(1)) : Optional.empty();
    }

    private static Routed routed(FormatInfo chosen, byte[] head, InputStream rest) {
        Format format = ALL.stream()
                .filter(candidate -> candidate.info().equals(chosen))
                .findFirst()
                .orElseThrow();
        return new Routed(format, Inputs.prepend(head, rest));
    }
}
