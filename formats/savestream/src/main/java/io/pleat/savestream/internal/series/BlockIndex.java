package io.pleat.savestream.internal.series;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.Content;
import io.pleat.core.store.Draft;
import io.pleat.core.store.Segment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds blocks that the series has stored but its last state does not use, as when a machine goes back to an earlier
 * state. The catalog holds a sample of each group's hashes: the smallest ones, so that a writer knows which of its own to
 * ask for. A miss costs space, and a hit only says which group to compare.
 */
final class BlockIndex {
    private static final int BLOCKS_PER_SAMPLE = 256;
    private static final int FEWEST_SAMPLES = 8;
    private static final int FEWEST_ASKED = 128;
    private static final int MOST_BLOBS = 32;
    private static final int MOST_GROUPS = 32;

    private final Draft draft;
    private final long series;
    private final Workspace workspace;
    private final Set<BlobId> written = new HashSet<>();

    private record Candidate(BlockGroup group, double sharedBlocks) {}

    BlockIndex(Draft draft, long series, Workspace workspace) {
        this.draft = draft;
        this.series = series;
        this.workspace = workspace;
    }

    /** The hashes by which the group of these slots is to be found. */
    static List<Long> sample(KnownBlocks known, int[] slots) {
        return Arrays.stream(smallestHashes(known, slots, Math.max(FEWEST_SAMPLES, slots.length / BLOCKS_PER_SAMPLE)))
                .boxed()
                .toList();
    }

    void add(StoredState state) throws IOException {
        written.add(state.blob());
        long[] keys = state.footer().groups().stream()
                .flatMap(added -> added.hashes().stream())
                .mapToLong(this::keyOf)
                .toArray();
        if (keys.length > 0) {
            draft.index(state.blob(), keys);
        }
    }

    /** Gives ids to as many of the {@code missing} slots as it finds. */
    void recall(KnownBlocks known, int[] missing) throws IOException {
        long[] hashes = smallestHashes(known, missing, Math.max(FEWEST_ASKED, 2 * missing.length / BLOCKS_PER_SAMPLE));
        List<BlobId> found = draft.find(Arrays.stream(hashes).map(this::keyOf).toArray());
        try {
            List<Candidate> candidates = new ArrayList<>();
            for (BlobId blob : found.subList(0, Math.min(found.size(), MOST_BLOBS))) {
                addCandidates(blob, hashes, candidates);
            }
            List<BlockGroup> chosen = candidates.stream()
                    .sorted(Comparator.comparingDouble(Candidate::sharedBlocks).reversed())
                    .limit(MOST_GROUPS + missing.length / BlockGroup.MOST_BLOCKS)
                    .map(Candidate::group)
                    .toList();
            StoredFrames.fetchAll(chosen, draft::open, workspace, known::recall);
        } catch (FormatException e) {
            // The blob is damaged, or is that of a failed append and has just been collected. The state can do without.
            if (e.reason() != FormatException.Reason.DATA_LOSS) {
                throw e;
            }
        }
    }

    private void addCandidates(BlobId blob, long[] hashes, List<Candidate> candidates) throws IOException {
        Footer footer = Footer.read(blob, draft.open(blob));
        if (!isInSeries(blob, footer)) {
            return;
        }
        for (Footer.Added added : footer.groups()) {
            long hits = added.hashes().stream()
                    .filter(hash -> Arrays.binarySearch(hashes, hash) >= 0)
                    .count();
            if (hits > 0) {
                candidates.add(new Candidate(
                        added.group(),
                        (double) hits * added.group().count() / added.hashes().size()));
            }
        }
    }

    /** An append that failed leaves a blob in the index, whose ids the series has since given to other blocks. */
    private boolean isInSeries(BlobId blob, Footer footer) throws IOException {
        if (written.contains(blob)) {
            return true;
        }
        Content base = draft.base().orElse(null);
        if (base == null || footer.index() >= base.endItem()) {
            return false;
        }
        Segment segment = base.segmentWithItem(footer.index()).segment();
        return segment != null && segment.blob().equals(blob);
    }

    /** All series share the catalog's index, and none is to find another's blobs. */
    private long keyOf(long hash) {
        return hash ^ series;
    }

    private static long[] smallestHashes(KnownBlocks known, int[] slots, int most) {
        long[] hashes = new long[slots.length];
        Arrays.setAll(hashes, i -> known.hash(slots[i]));
        Arrays.sort(hashes);
        return Arrays.copyOf(hashes, Math.min(most, hashes.length));
    }
}
