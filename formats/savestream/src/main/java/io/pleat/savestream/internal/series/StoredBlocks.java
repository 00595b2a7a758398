package io.pleat.savestream.internal.series;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.store.Content;
import io.pleat.savestream.internal.states.AlignedBuffer;
import io.pleat.savestream.internal.states.Pages;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The blocks of one state after another. It keeps the groups that the next state uses too. Not thread-safe. */
final class StoredBlocks implements AlignedBuffer {
    private final Content content;
    private final Workspace workspace;
    private final Map<BlockGroup, byte[]> loaded = new HashMap<>();
    private List<BlockGroup> groups = List.of();
    private long[] firstIds = {};
    private @Nullable BlockRuns runs;

    StoredBlocks(Content content, Workspace workspace) {
        this.content = content;
        this.workspace = workspace;
    }

    void turnTo(Manifest manifest) {
        runs = manifest.runs();
        groups = manifest.groups();
        firstIds = groups.stream().mapToLong(BlockGroup::firstId).toArray();
        Set<BlockGroup> needless = new HashSet<>(loaded.keySet());
        groups.forEach(needless::remove);
        for (BlockGroup group : needless) {
            loaded.remove(group);
            workspace.release(group.plainBytes());
        }
    }

    /** Fetches the state's groups side by side. Without this, each is fetched when it is first read. */
    void fetchAll() throws IOException {
        fetch(groups.stream().filter(group -> !loaded.containsKey(group)).toList());
    }

    @Override
    public int superblocks() {
        return requireNonNull(runs).blocks() / Pages.BLOCKS_PER_SUPERBLOCK;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        BlockRuns ids = requireNonNull(runs);
        int run = ids.runOf((int) (position / Pages.BLOCK_BYTES));
        for (int done = 0; done < length; ) {
            int block = (int) ((position + done) / Pages.BLOCK_BYTES);
            int within = (int) ((position + done) % Pages.BLOCK_BYTES);
            run += block == ids.end(run) ? 1 : 0;
            long id = ids.idAt(run, block);
            long inRow = (long) ids.end(run) - block;
            int count;
            if (id == 0) {
                count = (int) Math.min(length - done, inRow * Pages.BLOCK_BYTES - within);
                Arrays.fill(into, offset + done, offset + done + count, (byte) 0);
            } else {
                BlockGroup group = groupOf(id);
                inRow = ids.repeats(run) ? 1 : Math.min(inRow, group.endId() - id);
                count = (int) Math.min(length - done, inRow * Pages.BLOCK_BYTES - within);
                int from = (int) (id - group.firstId()) * Pages.BLOCK_BYTES + within;
                System.arraycopy(blocksOf(group), from, into, offset + done, count);
            }
            done += count;
        }
    }

    private BlockGroup groupOf(long id) throws FormatException {
        int found = Arrays.binarySearch(firstIds, id);
        int index = found >= 0 ? found : -found - 2;
        if (index < 0 || !groups.get(index).has(id)) {
            throw FieldReader.damage("block " + id + " is in none of the state's groups");
        }
        return groups.get(index);
    }

    private byte[] blocksOf(BlockGroup group) throws IOException {
        byte[] blocks = loaded.get(group);
        if (blocks != null) {
            return blocks;
        }
        fetch(List.of(group));
        return requireNonNull(loaded.get(group));
    }

    private void fetch(List<BlockGroup> wanted) throws IOException {
        StoredFrames.fetchAll(wanted, content::open, workspace, (group, blocks) -> {
            workspace.reserve(blocks.length, "a state's blocks");
            loaded.put(group, blocks);
        });
    }
}
