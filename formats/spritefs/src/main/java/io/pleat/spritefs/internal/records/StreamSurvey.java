package io.pleat.spritefs.internal.records;

import com.github.luben.zstd.Zstd;
import io.pleat.core.FormatException;
import io.pleat.core.Report;
import io.pleat.core.Report.Fact;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.MeteredInput;
import io.pleat.spritefs.StreamKind;
import io.pleat.spritefs.internal.fields.RecordTypes;
import java.io.IOException;
import java.io.InputStream;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** What a stream's headers tell, with no key and no record decoded. */
public final class StreamSurvey {
    private StreamSurvey() {}

    /** Empty if the record types leave it open. */
    public static Optional<StreamKind> kindOf(InputStream stream, Workspace workspace) throws IOException {
        Set<StreamKind> seen = EnumSet.noneOf(StreamKind.class);
        boolean matters = false;
        try (RecordScanner records = new RecordScanner(stream, workspace)) {
            while (records.next()) {
                RecordTypes.onlyKindOf(records.header.type()).ifPresent(seen::add);
                matters |= RecordTypes.dependsOnKind(records.header.type()) || records.header.has(Header.ENCRYPTED);
            }
        } catch (FormatException e) {
            // What came before it is all there is to go by.
        }
        return seen.size() == 1
                ? seen.stream().findFirst()
                : matters ? Optional.empty() : Optional.of(StreamKind.FORWARD);
    }

    public static Report report(String format, InputStream packed, Workspace workspace) throws IOException {
        MeteredInput file = new MeteredInput(Inputs.notEmpty(packed));
        SortedMap<Integer, Totals> byType = new TreeMap<>();
        Totals all = new Totals();
        PackTracker packs = new PackTracker();
        // The plain bytes of the packed streams that have ended, for which their marks give the originals' sizes.
        long ended = 0;
        long inPack = 0;
        try (InputStream bare = ZstdEnvelope.unwrap(file, workspace);
                RecordScanner records = new RecordScanner(bare, workspace)) {
            while (records.next()) {
                byte[] body = records.body();
                byType.computeIfAbsent(records.header.type(), type -> new Totals())
                        .add(records.header, body);
                long before = all.plainBytes;
                all.add(records.header, body);
                inPack += packs.accept(records) ? all.plainBytes - before : 0;
                ended = packs.isInside() ? ended : inPack;
            }
            List<Fact> facts = List.of(
                    Fact.of("records", records.lsn),
                    Fact.of("compressed", all.compressed),
                    Fact.of("encrypted", all.encrypted));
            List<List<Fact>> parts = byType.entrySet().stream()
                    .map(type -> type.getValue().facts(type.getKey()))
                    .toList();
            return new Report(
                    format,
                    file.count(),
                    all.plainBytes - ended + packs.originalBytes(),
                    facts,
                    parts,
                    packs.isInside()
                            ? String.valueOf(PackMark.missingEnd(records.offset).getMessage())
                            : "");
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
