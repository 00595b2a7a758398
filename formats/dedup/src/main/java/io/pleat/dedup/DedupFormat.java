package io.pleat.dedup;

import io.pleat.core.Format;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Report.Fact;
import io.pleat.core.Signature;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.internal.MeteredOutput;
import io.pleat.core.store.StoredFormat;
import io.pleat.dedup.internal.store.Sizes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Dedup as a whole-stream codec. It takes anything, and writes format 2 with {@link DedupOptions#DEFAULT}. */
public final class DedupFormat implements Format {
    private static final FormatInfo INFO = new FormatInfo(
            "dedup",
            ".dedup",
            /* enveloped= */ true,
            List.of(),
            List.of(),
            // There is no magic: only the format's number, and a block size that takes more than one byte.
            List.of(Signature.of("02 80", "ff 80"), Signature.of("01 80", "ff 80")),
            List.of(),
            FormatInfo.Fallback.ANYTHING);

    @Override
    public FormatInfo info() {
        return INFO;
    }

    @Override
    public StoredFormat stored() {
        return new StoredDedup(INFO, Sizes.USUAL);
    }

    @Override
    public void compress(InputStream plain, OutputStream packed, Options options, Workspace workspace)
            throws IOException {
        try (OutputStream out =
                options.bare() ? new MeteredOutput(packed) : ZstdEnvelope.wrap(packed, options.level(), workspace)) {
            DedupOutputStream blocks = DedupOutputStream.stream(out, DedupOptions.DEFAULT, workspace);
            blocks.transferFrom(plain);
            blocks.finish();
        }
    }

    @Override
    public void decompress(InputStream packed, OutputStream plain, Workspace workspace) throws IOException {
        try (InputStream bare = ZstdEnvelope.unwrap(packed, workspace)) {
            new DedupInputStream(bare, workspace).transferTo(plain);
        }
    }

    @Override
    public Report inspect(InputStream packed, Workspace workspace) throws IOException {
        MeteredInput file = new MeteredInput(packed);
        try (InputStream bare = ZstdEnvelope.unwrap(file, workspace)) {
            EntryReader entries = new EntryReader(bare);
            return entries.header.indexed()
                    ? inspectIndex(entries, file, workspace)
                    : inspectStream(entries, file, workspace);
        }
    }

    /** The packed size counts the data too, as if bare, so that the ratio means something. */
    private static Report inspectIndex(EntryReader entries, MeteredInput file, Workspace workspace) throws IOException {
        DedupIndex index = new DedupIndex(entries, workspace);
        List<Fact> facts = facts(
                entries.header,
                index.blocks(),
                index.newBlocks(),
                index.dataBytes(),
                DedupIndex.BYTES_PER_ENTRY * index.entries());
        return new Report(INFO.name(), file.count() + index.dataBytes(), index.size(), facts, List.of(), "");
    }

    private static Report inspectStream(EntryReader entries, MeteredInput file, Workspace workspace)
            throws IOException {
        ReachableBlocks reach = new ReachableBlocks(entries.header, workspace);
        long blocks = 0;
        long newBlocks = 0;
        long plainBytes = 0;
        long uniqueBytes = 0;
        long held = 0;
        long mostHeld = 0;
        byte[] skipped = new byte[16 << 10];
        while (entries.next()) {
            Block block = entries.distance == 0 ? new Block(entries.size) : reach.get(entries.distance);
            if (entries.distance == 0 && block.size > 0) {
                for (int left = block.size; left > 0; ) {
                    left -= entries.read(skipped, 0, Math.min(left, skipped.length));
                }
                newBlocks++;
                uniqueBytes += block.size;
                held += block.size;
                mostHeld = Math.max(mostHeld, held);
            }
            blocks += block.size > 0 ? 1 : 0;
            plainBytes += block.size;
            Block unreachable = reach.add(block);
            held -= unreachable == null ? 0 : unreachable.size;
        }
        long memory = mostHeld + ReachableBlocks.BYTES_PER_ENTRY * Math.min(blocks, entries.header.reachEntries());
        List<Fact> facts = facts(entries.header, blocks, newBlocks, uniqueBytes, memory);
        facts.add(Fact.of("reach_entries", entries.header.reachEntries()));
        facts.add(Fact.of("declared_reach_bytes", entries.header.reachBytes()));
        return new Report(INFO.name(), file.count(), plainBytes, facts, List.of(), "");
    }

    private static List<Fact> facts(Header header, long blocks, long newBlocks, long uniqueBytes, long memory) {
        return new ArrayList<>(List.of(
                Fact.of("stream_format", header.indexed() ? 1 : 2),
                Fact.of("max_block_bytes", header.maxBlockBytes()),
                Fact.of("blocks", blocks),
                Fact.of("unique_blocks", newBlocks),
                Fact.of("unique_bytes", uniqueBytes),
                Fact.of("decode_memory_bytes", memory)));
    }
}
