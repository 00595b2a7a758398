package io.pleat.savestream.internal.series;

import io.pleat.core.internal.Allowance;
import io.pleat.core.store.BlobId;
import io.pleat.savestream.internal.info.Json;
import io.pleat.savestream.internal.states.Frame;
import io.pleat.savestream.internal.states.Layout;
import io.pleat.savestream.internal.states.Pages;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * All that it takes to put one state together, but for the blocks themselves. It refers to no other manifest, which is
 * why reading a state does not depend on how many came before it.
 *
 * @param frame the state's header, checksum and gaps
 * @param groups those that hold its blocks, by rising id
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Manifest(Frame frame, byte[] info, List<BlockGroup> groups, BlockRuns runs) {
    static final int MOST_BYTES = 1 << 30;

    /** What a byte of a manifest may cost once parsed, apart from its runs and its info's tree. */
    static final int MEMORY_PER_BYTE = 4;

    static Manifest parse(byte[] bytes, BlobId holder, Allowance runMemory) throws IOException {
        return FieldReader.parse(bytes, "a state's manifest", in -> {
            Frame frame = new Frame();
            frame.header = in.bytes(Layout.HEADER_BYTES, Layout.HEADER_BYTES);
            frame.checksum = in.number(0, 0xffffffffL);
            byte[] info = in.bytes(0, Json.MAX_BYTES);
            frame.gaps = in.nil() ? null : readGaps(in);
            List<BlockGroup> groups = readGroups(in, holder);
            BlockRuns runs = BlockRuns.read(in, runMemory);
            if (runs.blocks() % Pages.BLOCKS_PER_SUPERBLOCK != 0) {
                throw FieldReader.damage("its blocks do not fill whole superblocks");
            }
            return new Manifest(frame, info, groups, runs);
        });
    }

    /** No less than the size of {@link #toBytes}. */
    long mostBytes() {
        return frame.memoryBytes() + info.length + 64L * groups.size() + 14L * runs.count();
    }

    byte[] toBytes() throws IOException {
        FieldWriter out =
                new FieldWriter().bytes(frame.header).number(frame.checksum).bytes(info);
        if (frame.gaps == null) {
            out.nil();
        } else {
            out.number(frame.gaps.size());
            for (Map.Entry<Long, byte[]> gap : frame.gaps.entrySet()) {
                out.number(gap.getKey()).bytes(gap.getValue());
            }
        }
        out.number(groups.size());
        for (BlockGroup group : groups) {
            group.write(out);
        }
        runs.write(out);
        return out.toByteArray();
    }

    long stateBytes() {
        return Layout.totalBytes(frame.header);
    }

    private static NavigableMap<Long, byte[]> readGaps(FieldReader in) throws IOException {
        NavigableMap<Long, byte[]> gaps = new TreeMap<>();
        for (int left = in.count(3); left > 0; left--) {
            gaps.put(in.number(0, 0xffffffffL), in.bytes(1, MOST_BYTES));
        }
        return gaps;
    }

    private static List<BlockGroup> readGroups(FieldReader in, BlobId holder) throws IOException {
        List<BlockGroup> groups = new ArrayList<>();
        long endId = 0;
        for (int left = in.count(5); left > 0; left--) {
            BlockGroup group = BlockGroup.read(in, holder);
            if (group.firstId() < endId) {
                throw FieldReader.damage("its groups overlap or are out of order");
            }
            endId = group.endId();
            groups.add(group);
        }
        return groups;
    }
}
