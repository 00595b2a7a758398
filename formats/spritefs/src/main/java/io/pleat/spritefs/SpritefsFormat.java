package io.pleat.spritefs;

import io.pleat.core.Format;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Signature;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.spritefs.internal.records.Packer;
import io.pleat.spritefs.internal.records.StreamSurvey;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;

/** SpriteFS as a whole-stream codec. A packed stream is still a record stream, with the same records and LSNs. */
public final class SpritefsFormat implements Format {
    /** A first record: a type in one of the specification's ranges or ours, known flags, and no record before it. */
    private static final List<Signature> SIGNATURES = Stream.of("00 e0", "30 f0", "f0 f0")
            .map(type -> Signature.of(
                    "53 " + type.substring(0, 2) + " 00".repeat(22),
                    "ff " + type.substring(3) + " f0 ff 00 00 00 f0" + " 00".repeat(8) + " ff".repeat(8)))
            .toList();

    private static final FormatInfo INFO = new FormatInfo(
            "spritefs",
            ".sfs",
            /* enveloped= */ false,
            List.of("application/x-spritefs"),
            SIGNATURES,
            SIGNATURES,
            List.of(),
            FormatInfo.Fallback.NONE);

    @Override
    public FormatInfo info() {
        return INFO;
    }

    @Override
    public void compress(InputStream plain, OutputStream packed, Options options, Workspace workspace)
            throws IOException {
        Packer.pack(plain, packed, options.level(), workspace);
    }

    @Override
    public void decompress(InputStream packed, OutputStream plain, Workspace workspace) throws IOException {
        try (InputStream bare = ZstdEnvelope.unwrap(packed, workspace)) {
            Packer.unpack(bare, plain, workspace);
        }
    }

    /** The plain size is the original's for a packed stream, and otherwise that with no record compressed. */
    @Override
    public Report inspect(InputStream packed, Workspace workspace) throws IOException {
        return StreamSurvey.report(INFO.name(), packed, workspace);
    }
}
