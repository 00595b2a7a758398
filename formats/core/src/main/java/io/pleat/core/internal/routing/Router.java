package io.pleat.core.internal.routing;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.FormatInfo;
import io.pleat.core.FormatInfo.Fallback;
import io.pleat.core.MemoryPool;
import io.pleat.core.Signature;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.compression.CompressedInput;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.core.internal.compression.ZstdReader;
import io.pleat.core.internal.text.Printable;
import io.pleat.core.internal.text.TextSniffer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Chooses a format for an input: by its media type if a format claims that, else by its first bytes. */
public final class Router {

    private static final int HEAD_BYTES = 4096;
    private static final int SIGNATURE_BYTES = 64;

    /** Room for a zstd block of the largest size and whatever small frames precede it. */
    private static final int ZSTD_HEAD_BYTES = 256 << 10;

    private final List<FormatInfo> formats;

    public Router(List<FormatInfo> formats) {
        this.formats = List.copyOf(formats);
    }

    /** How many first bytes {@link #forPlain} looks at. */
    public static int plainHeadBytes() {
        return HEAD_BYTES;
    }

    /** How many first bytes {@link #forPacked} looks at, given those that are known so far. */
    public static int packedHeadBytes(byte[] known) {
        return ZstdFrames.begins(known) ? ZSTD_HEAD_BYTES : SIGNATURE_BYTES;
    }

    /** Whether these first bytes look like text in UTF-8, UTF-16 or a one-byte code page. Empty input does. */
    public static boolean looksLikeText(byte[] head) {
        return TextSniffer.isText(head, Math.min(head.length, HEAD_BYTES));
    }

    /** Finds the format that claims a media type. Letter case and parameters are ignored. */
    public Optional<FormatInfo> forMediaType(String mediaType) {
        String type = mediaType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        String family = type.substring(0, type.indexOf('/') + 1) + "*";
        return first(format -> format.mediaType().equals(type)
                        || format.plainMediaTypes().contains(type))
                .or(() -> first(format -> format.plainMediaTypes().contains(family)));
    }

    /** Chooses the format that should compress an input that begins with {@code head}. The media type may be empty. */
    public FormatInfo forPlain(String mediaType, byte[] head) throws FormatException {
        boolean text = looksLikeText(head);
        return named(mediaType)
                .or(() -> first(format -> anyMatches(format.plainSignatures(), head)))
                .or(() -> first(format -> text && format.fallback() == Fallback.TEXT))
                .or(() -> first(format -> format.fallback() == Fallback.ANYTHING))
                .or(() -> first(format -> format.fallback() == Fallback.TEXT))
                .orElseThrow(() -> new FormatException(Reason.UNKNOWN_FORMAT, "no format takes this input", 0));
    }

    /** Recognises the format of a packed input that begins with {@code head}, bare or inside zstd. */
    public FormatInfo forPacked(String mediaType, byte[] head) throws IOException {
        Optional<FormatInfo> named = named(mediaType);
        if (named.isPresent()) {
            return named.get();
        }
        if (head.length == 0) {
            throw Inputs.empty();
        }
        boolean wrapped = ZstdFrames.begins(head);
        byte[] bare = wrapped ? unwrap(head) : head;
        return first(format -> anyMatches(format.packedSignatures(), bare))
                .orElseThrow(() -> new FormatException(Reason.UNKNOWN_FORMAT, describeUnknown(bare, wrapped), 0));
    }

    /** Recognises a format by the last bytes of a file, of which {@link #packedHeadBytes} are enough. */
    public Optional<FormatInfo> forTrailer(byte[] tail) {
        return first(format -> format.trailerSignatures().stream().anyMatch(signature -> signature.matchesEnd(tail)));
    }

    /** Others' media types that no format claims are left to the first bytes. A mistyped one of Pleat's is not. */
    private Optional<FormatInfo> named(String mediaType) throws FormatException {
        Optional<FormatInfo> format = forMediaType(mediaType);
        if (format.isEmpty() && mediaType.strip().toLowerCase(Locale.ROOT).startsWith(FormatInfo.MEDIA_TYPE_PREFIX)) {
            throw new FormatException(
                    Reason.UNKNOWN_FORMAT, "no format has the media type " + Printable.brief(mediaType, 80));
        }
        return format;
    }

    private static byte[] unwrap(byte[] head) throws IOException {
        // Only one block is decoded, so a large declared window costs address space and no memory.
        try (Workspace unlimited = new Workspace(new MemoryPool(Long.MAX_VALUE));
                InputStream in = ZstdReader.unwrap(new ByteArrayInputStream(head), unlimited)) {
            return in.readNBytes(SIGNATURE_BYTES);
        }
    }

    private String describeUnknown(byte[] head, boolean wrapped) {
        String known = formats.stream().map(FormatInfo::name).collect(Collectors.joining(", "));
        if (wrapped) {
            return "a zstd file that holds none of the known formats (" + known + "); zstd -d unpacks it";
        }
        String start = head.length >= 4 && looksLikeText(head)
                ? "it looks like text"
                : "it begins " + HexFormat.ofDelimiter(" ").formatHex(head, 0, Math.min(head.length, 8));
        return "not in a known format (" + known + "): " + start
                + CompressedInput.of(head)
                        .map(other -> ", as what is compressed with " + other + " does")
                        .orElse("");
    }

    private static boolean anyMatches(List<Signature> signatures, byte[] head) {
        return signatures.stream().anyMatch(signature -> signature.matches(head));
    }

    private Optional<FormatInfo> first(Predicate<FormatInfo> test) {
        return formats.stream().filter(test).findFirst();
    }
}
