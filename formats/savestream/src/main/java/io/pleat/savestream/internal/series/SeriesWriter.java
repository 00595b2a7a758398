package io.pleat.savestream.internal.series;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.MeteredOutput;
import io.pleat.core.internal.compression.SeekTable;
import io.pleat.core.internal.compression.ZstdWriter;
import io.pleat.core.internal.compression.ZstdWriter.Tuning;
import io.pleat.core.store.BlobWriter;
import io.pleat.core.store.Content;
import io.pleat.core.store.Draft;
import io.pleat.core.store.Segment;
import io.pleat.savestream.internal.states.Frame;
import io.pleat.savestream.internal.states.Layout;
import io.pleat.savestream.internal.states.Pages;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Adds states to a draft, each as a segment of its own. It compares a state with the groups that the one before it uses,
 * and asks the {@link BlockIndex} for the rest, so neither its time nor its memory grows with the series. After an error
 * it cannot go on. Not thread-safe.
 */
public final class SeriesWriter {
    private static final long SPARE_TABLE_BYTES = 32 << 20;

    private final Draft draft;
    private final Workspace workspace;
    private final Manifests manifests;
    private final long series;
    private final BlockIndex index;
    private @Nullable StoredState last;
    private List<BlockGroup> lastGroups;
    private @Nullable KnownBlocks known;

    /** The blocks from this id on were stored from {@link #known}, so their groups need not be read back. */
    private long firstKnownId;

    public SeriesWriter(Draft draft, Workspace workspace) throws IOException {
        Content base = draft.base().orElse(null);
        this.draft = draft;
        this.workspace = workspace;
        this.manifests = new Manifests(draft::open, workspace);
        this.last =
                base == null || base.endItem() == 0 ? null : StoredState.of(base.segmentWithItem(base.endItem() - 1));
        this.series = last == null
                ? ThreadLocalRandom.current().nextLong()
                : last.footer().series();
        this.lastGroups = last == null
                ? List.of()
                : manifests.read(last.blob(), last.footer().manifest()).groups();
        this.index = new BlockIndex(draft, series, workspace);
    }

    /** Adds raw states that lie end to end. An error in them counts states and bytes within this input. */
    public void addAll(InputStream states) throws IOException {
        long offset = 0;
        for (long added = 0; ; added++) {
            byte[] first = states.readNBytes(1);
            if (first.length == 0) {
                return;
            }
            KnownBlocks blocks = known();
            Frame frame;
            try {
                frame = blocks.scan(Inputs.prepend(first, states));
            } catch (FormatException e) {
                throw e.within("state " + added, offset);
            }
            store(frame, blocks);
            offset += Layout.totalBytes(frame.header);
        }
    }

    /** Adds one state, and passes on the errors of its stream as they are. */
    public void add(InputStream state) throws IOException {
        KnownBlocks blocks = known();
        store(blocks.scan(state), blocks);
    }

    private KnownBlocks known() throws IOException {
        if (known == null) {
            known = new KnownBlocks(workspace);
            firstKnownId = nextId();
        }
        return known;
    }

    private long nextId() {
        return last == null ? 1 : last.footer().nextId();
    }

    /** Finds out which of these blocks the series has, and is to keep using. */
    private void findStored(BitSet slots, KnownBlocks blocks) throws IOException {
        if (blocks.notStored(slots).length > 0) {
            // Newest first, since a block that has been stored again is better off where it is now.
            List<BlockGroup> unread = lastGroups.stream()
                    .filter(group -> group.firstId() < firstKnownId)
                    .sorted(Comparator.comparingLong(BlockGroup::firstId).reversed())
                    .toList();
            StoredFrames.fetchAll(unread, draft::open, workspace, blocks::recall);
            index.recall(blocks, blocks.notStored(slots));
        }
        blocks.leave(ReadCost.groupsToLeave(blocks.groupsOf(slots), blocks.notStored(slots).length));
    }

    private void store(Frame frame, KnownBlocks blocks) throws IOException {
        BitSet slots = blocks.slotsOf(frame);
        if (last != null) {
            findStored(slots, blocks);
        }
        int[] fresh = blocks.notStored(slots);
        StoredState state = write(frame, blocks, blocks.groupsOf(slots).keySet(), fresh);
        state.footer().groups().forEach(added -> blocks.add(added.group().finishedIn(state.blob())));
        index.add(state);
        byte[] note = ByteBuffer.allocate(Integer.BYTES).putInt(fresh.length).array();
        draft.add(new Segment(state.blob(), Layout.totalBytes(frame.header), 1, note));
        last = state;
        lastGroups = List.copyOf(blocks.groupsOf(slots).keySet());
        // The tables still hold the blocks of all earlier states. The next one starts afresh if those are too many.
        if (blocks.tableBytes() > 2L * Pages.BLOCK_BYTES * slots.cardinality() + SPARE_TABLE_BYTES) {
            blocks.release();
            known = null;
        }
    }

    private StoredState write(Frame frame, KnownBlocks blocks, Set<BlockGroup> reused, int[] fresh) throws IOException {
        long firstId = nextId();
        try (BlobWriter blob = draft.create()) {
            MeteredOutput out = new MeteredOutput(blob);
            List<Footer.Added> added = writeGroups(blocks, fresh, firstId, out);
            List<BlockGroup> groups = new ArrayList<>(reused);
            added.forEach(own -> groups.add(own.group()));
            BlockRuns runs = manifests.newRuns();
            blocks.listIds(frame, runs);
            PackedManifest manifest =
                    manifests.write(new Manifest(frame, blocks.lastInfo(), groups, runs), last, out, out.count());
            long number = last == null ? 0 : last.footer().index() + 1;
            Footer footer = new Footer(series, number, firstId + fresh.length, manifest, added);
            footer.writeTo(out);
            return new StoredState(blob.finish(), footer);
        }
    }

    private List<Footer.Added> writeGroups(KnownBlocks blocks, int[] fresh, long firstId, OutputStream out)
            throws IOException {
        List<Footer.Added> added = new ArrayList<>();
        ZstdWriter zstd = new ZstdWriter(out, draft.level(), Tuning.BLOCKS, workspace);
        try {
            blocks.store(fresh, firstId, zstd);
            long offset = 0;
            int done = 0;
            for (SeekTable.Entry frame : zstd.finishFrames().entries()) {
                int count = (int) (frame.plainSize() / Pages.BLOCK_BYTES);
                added.add(new Footer.Added(
                        new BlockGroup(BlockGroup.OWN_BLOB, offset, (int) frame.packedSize(), firstId + done, count),
                        BlockIndex.sample(blocks, Arrays.copyOfRange(fresh, done, done + count))));
                offset += frame.packedSize();
                done += count;
            }
        } finally {
            zstd.abandon();
        }
        return added;
    }
}
