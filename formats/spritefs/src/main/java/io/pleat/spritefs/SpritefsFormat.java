package io.pleat.spritefs;

import com.github.luben.zstd.Zstd;
import io.pleat.core.Format;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Report.Fact;
import io.pleat.core.Signature;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.MeteredInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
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
        MeteredInput file = new MeteredInput(Inputs.notEmpty(packed));
        SortedMap<Integer, Totals> byType = new TreeMap<>();
        Totals all = new Totals();
        long original = -1;
        try (InputStream bare = ZstdEnvelope.unwrap(file, workspace);
                RecordScanner records = new RecordScanner(bare, workspace)) {
            while (records.next()) {
                byte[] body = records.body();
                byType.computeIfAbsent(records.header.type(), type -> new Totals())
                        .add(records.header, body);
                all.add(records.header, body);
                original = records.header.isStorage(Header.PACK_MARK) && body.length > Long.BYTES
                        ? Bytes.getLong(body, 1)
                        : -1;
            }
            List<Fact> facts = List.of(
                    Fact.of("records", records.lsn),
                    Fact.of("compressed", all.compressed),
                    Fact.of("encrypted", all.encrypted));
            List<List<Fact>> parts = byType.entrySet().stream()
                    .map(type -> type.getValue().facts(type.getKey()))
                    .toList();
            return new Report(INFO.name(), file.count(), original >= 0 ? original : all.plainBytes, facts, parts, "");
        }
    }

    private static final class Totals {
        long records;
        long compressed;
        long encrypted;
        long storedBytes;
        long plainBytes;

        void add(Header header, byte[] body) {
            boolean sized = header.has(Header.COMPRESSED) && !header.has(Header.ENCRYPTED) && body.length > 0;
            long declared = sized ? Zstd.getFrameContentSize(body) : -1;
            records++;
            compressed += header.has(Header.COMPRESSED) ? 1 : 0;
            encrypted += header.has(Header.ENCRYPTED) ? 1 : 0;
            storedBytes += Header.BYTES + body.length;
            plainBytes += Header.BYTES + (declared >= 0 ? declared : body.length);
        }

        List<Fact> facts(int type) {
            return List.of(
                    Fact.of("record_type", type),
                    Fact.of("records", records),
                    Fact.of("stored_bytes", storedBytes),
                    Fact.of("plain_bytes", plainBytes),
                    new Fact("ratio", (double) plainBytes / storedBytes));
        }
    }
}
