package io.pleat.savestream.internal.series;

import static java.util.Objects.requireNonNull;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.XxHash64;
import io.pleat.savestream.internal.info.InfoTree;
import io.pleat.savestream.internal.states.BlockTables;
import io.pleat.savestream.internal.states.Frame;
import io.pleat.savestream.internal.states.Pages;
import io.pleat.savestream.internal.states.StateScanner;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * The blocks of the states that a writer has read, and where the series has them. The scanner numbers them by their place in its
 * tables, here called a slot, while the series knows them by id. Blocks are equal only by their bytes.
 */
final class KnownBlocks {
    private final BlockTables tables;
    private final StateScanner scanner;
    private final Workspace workspace;
    private final Allowance idMemory;
    private final NavigableMap<Long, BlockGroup> groups = new TreeMap<>();

    /** By slot. It is 0 for the block of zeros, and for one that is yet to be stored. */
    private long[] ids = new long[1];

    KnownBlocks(Workspace workspace) throws IOException {
        this.workspace = workspace;
        this.idMemory = new Allowance(workspace, "the ids of blocks");
        this.tables = BlockTables.create(workspace);
        this.scanner = new StateScanner(tables, new InfoTree(), () -> {}, workspace);
    }

    /** Reads one state, of which at least a byte must be there. */
    Frame scan(InputStream states) throws IOException {
        Frame frame = requireNonNull(scanner.scan(states, false));
        makeRoom();
        return frame;
    }

    byte[] lastInfo() {
        return scanner.lastInfo();
    }

    /** The slots of a state's blocks, but for that of zeros. */
    BitSet slotsOf(Frame frame) {
        BitSet slots = new BitSet(tables.blocks().count());
        int[] some = new int[Pages.BLOCKS_PER_SUPERBLOCK];
        for (int superblock : frame.sequence) {
            tables.readBlockIds(superblock, some);
            for (int slot : some) {
                slots.set(slot);
            }
        }
        slots.clear(0);
        return slots;
    }

    /** Lists the ids of a state whose blocks all have one. */
    void listIds(Frame frame, BlockRuns runs) throws IOException {
        int[] some = new int[Pages.BLOCKS_PER_SUPERBLOCK];
        for (int superblock : frame.sequence) {
            tables.readBlockIds(superblock, some);
            for (int slot : some) {
                runs.add(ids[slot]);
            }
        }
    }

    int[] notStored(BitSet slots) {
        return slots.stream().filter(slot -> ids[slot] == 0).toArray();
    }

    /** How many of these slots each group stands for, by rising id. */
    Map<BlockGroup, Integer> groupsOf(BitSet slots) {
        Map<BlockGroup, Integer> used = new TreeMap<>(Comparator.comparingLong(BlockGroup::firstId));
        for (int slot = slots.nextSetBit(0); slot >= 0; ) {
            if (ids[slot] == 0) {
                slot = slots.nextSetBit(slot + 1);
                continue;
            }
            BlockGroup group = groupOf(ids[slot]);
            int count = 0;
            for (; slot >= 0 && group.has(ids[slot]); slot = slots.nextSetBit(slot + 1)) {
                count++;
            }
            used.merge(group, count, Integer::sum);
        }
        return used;
    }

    /** Takes the ids of a group for those of its blocks that are known and have none. */
    void recall(BlockGroup group, byte[] blocks) {
        Pages known = tables.blocks();
        boolean used = false;
        int slot = -1;
        for (int i = 0; i < group.count(); i++) {
            int at = i * Pages.BLOCK_BYTES;
            // Blocks that were stored in a row mostly still are in one.
            boolean next = slot > 0 && slot + 1 < known.count() && known.holds(slot + 1, blocks, at);
            slot = next ? slot + 1 : scanner.idOf(blocks, at);
            if (slot > 0 && ids[slot] == 0) {
                ids[slot] = group.firstId() + i;
                used = true;
            }
        }
        if (used) {
            add(group);
        }
    }

    /** The blocks of these groups count as not stored from now on. */
    void leave(Set<BlockGroup> left) {
        if (left.isEmpty()) {
            return;
        }
        for (int slot = 1; slot < tables.blocks().count(); slot++) {
            if (ids[slot] != 0 && left.contains(groupOf(ids[slot]))) {
                ids[slot] = 0;
            }
        }
        left.forEach(group -> groups.remove(group.firstId()));
    }

    /** Writes the blocks in these slots, and gives them the ids from {@code firstId} on. */
    void store(int[] slots, long firstId, OutputStream out) throws IOException {
        for (int i = 0; i < slots.length; i++) {
            out.write(tables.blocks().page(slots[i]), tables.blocks().offset(slots[i]), Pages.BLOCK_BYTES);
            ids[slots[i]] = firstId + i;
        }
    }

    /** Notes a group whose ids have been given to slots. */
    void add(BlockGroup group) {
        groups.put(group.firstId(), group);
    }

    long hash(int slot) {
        return XxHash64.of(tables.blocks().page(slot), tables.blocks().offset(slot), Pages.BLOCK_BYTES);
    }

    long tableBytes() {
        return tables.memoryBytes();
    }

    void release() {
        scanner.release();
        idMemory.release();
        workspace.release(tables.memoryBytes());
    }

    private BlockGroup groupOf(long id) {
        return requireNonNull(groups.floorEntry(id)).getValue();
    }

    private void makeRoom() throws IOException {
        int count = tables.blocks().count();
        if (count > ids.length) {
            int capacity = count + count / 4;
            // Also for a writer's lists of slots and of their hashes.
            idMemory.cover(32L * capacity);
            ids = Arrays.copyOf(ids, capacity);
        }
    }
}
