package io.pleat.core;

import java.util.List;

/**
 * A format's name, and the inputs that are routed to it.
 *
 * @param name the format's name, in lower case
 * @param extension the file extension of the bare format, with its dot
 * @param enveloped whether {@link Format#compress} wraps its output in zstd unless asked not to
 * @param plainMediaTypes the media types it compresses; {@code text/*} stands for all text types
 * @param plainSignatures how the inputs it compresses begin
 * @param packedSignatures how its own files begin
 * @param trailerSignatures how its own files end, if some cannot be told by how they begin
 * @param fallback what it takes among the inputs that no media type or signature claims
 */
public record FormatInfo(
        String name,
        String extension,
        boolean enveloped,
        List<String> plainMediaTypes,
        List<Signature> plainSignatures,
        List<Signature> packedSignatures,
        List<Signature> trailerSignatures,
        Fallback fallback) {

    /** How the media types of Pleat's own formats begin. */
    public static final String MEDIA_TYPE_PREFIX = "application/vnd.pleat.";

    /** Which unclaimed inputs a format takes. */
    public enum Fallback {
        NONE,
        TEXT,
        ANYTHING
    }

    public FormatInfo {
        plainMediaTypes = List.copyOf(plainMediaTypes);
        plainSignatures = List.copyOf(plainSignatures);
        packedSignatures = List.copyOf(packedSignatures);
        trailerSignatures = List.copyOf(trailerSignatures);
    }

    /** The media type of the format's own files, bare or inside zstd. Naming it always selects this format. */
    public String mediaType() {
        return MEDIA_TYPE_PREFIX + name;
    }
}
