package io.pleat.savestream.internal.series;

import io.pleat.savestream.internal.states.Pages;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;

/**
 * Bounds what it costs to read a state, and so to add the next. As a series grows, the blocks that a state still uses
 * lie in ever more groups, among ever more that it does not. When that has become too dear, the blocks of the emptiest
 * groups are stored again with the state. Backup systems know this as capping.
 */
final class ReadCost {
    // Whatever its size, a state may need this many groups and blocks more than its own would be.
    private static final int SPARE_GROUPS = 128;
    private static final long SPARE_BLOCKS = (16 << 20) / Pages.BLOCK_BYTES;

    private final Map<BlockGroup, Integer> used;
    private final Set<BlockGroup> left = new HashSet<>();
    private long fetchedBlocks;
    private long newBlocks;

    private ReadCost(Map<BlockGroup, Integer> used, long newBlocks) {
        this.used = used;
        this.newBlocks = newBlocks;
        this.fetchedBlocks =
                newBlocks + used.keySet().stream().mapToLong(BlockGroup::count).sum();
    }

    /**
     * The groups to do without, given how many blocks the state uses of each, and how many that none has. It goes well
     * below a bound that is passed, or each state from here on would store the same few blocks once more.
     */
    static Set<BlockGroup> groupsToLeave(Map<BlockGroup, Integer> used, long newBlocks) {
        long blocks =
                newBlocks + used.values().stream().mapToLong(count -> count).sum();
        ReadCost cost = new ReadCost(used, newBlocks);
        if (cost.fetchedBlocks > 3 * blocks + SPARE_BLOCKS) {
            cost.leaveUntil(
                    () -> cost.fetchedBlocks <= 2 * blocks + SPARE_BLOCKS,
                    use -> (double) use.getValue() / use.getKey().count());
        }
        if (cost.groups() > 3 * groupsFor(blocks) + SPARE_GROUPS) {
            cost.leaveUntil(() -> cost.groups() <= 3 * groupsFor(blocks) + SPARE_GROUPS / 2, Map.Entry::getValue);
        }
        return cost.left;
    }

    private void leaveUntil(BooleanSupplier enough, ToDoubleFunction<Map.Entry<BlockGroup, Integer>> worth) {
        for (Map.Entry<BlockGroup, Integer> use : used.entrySet().stream()
                .sorted(Comparator.comparingDouble(worth))
                .toList()) {
            if (!enough.getAsBoolean() && left.add(use.getKey())) {
                fetchedBlocks -= use.getKey().count() - use.getValue();
                newBlocks += use.getValue();
            }
        }
    }

    private long groups() {
        return used.size() - left.size() + groupsFor(newBlocks);
    }

    private static long groupsFor(long blocks) {
        return (blocks + BlockGroup.MOST_BLOCKS - 1) / BlockGroup.MOST_BLOCKS;
    }
}
