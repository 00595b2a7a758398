package io.pleat.savestream.internal.series;

import io.pleat.savestream.internal.states.Pages;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Bounds what it costs to read a state, and so to add the next. As a series grows, the blocks that a state still uses
 * lie in ever more groups, among ever more that it does not. When that has become too dear, the blocks of the emptiest
 * groups are stored again with the state. Backup systems know this as capping.
 */
final class ReadCost {
    /** A request to S3 takes about as long to start as this takes to arrive. */
    private static final long REQUEST_BYTES = 1 << 20;

    private static final long FREE_BYTES = 32 * REQUEST_BYTES;

    private ReadCost() {}

    static long of(BlockGroup group) {
        return group.plainBytes() + REQUEST_BYTES;
    }

    /** The most that the groups of a state with this many distinct blocks may cost. */
    static long allowedFor(long blocks) {
        return 2 * blocks * Pages.BLOCK_BYTES + FREE_BYTES;
    }

    /** The groups to do without, given how many blocks the state uses of each, and how many that none has. */
    static Set<BlockGroup> groupsToLeave(Map<BlockGroup, Integer> used, long newBlocks) {
        long blocks =
                newBlocks + used.values().stream().mapToLong(count -> count).sum();
        long kept = used.keySet().stream().mapToLong(ReadCost::of).sum();
        if (kept + costOfNew(newBlocks) <= allowedFor(blocks)) {
            return Set.of();
        }
        // Well below the bound, or each state from here on would store the same few blocks once more.
        long aim = allowedFor(blocks) - blocks * Pages.BLOCK_BYTES / 4 - FREE_BYTES / 2;
        List<BlockGroup> emptiestFirst = used.entrySet().stream()
                .sorted(Comparator.comparingDouble(use -> (double) use.getValue() / of(use.getKey())))
                .map(Map.Entry::getKey)
                .toList();
        Set<BlockGroup> left = new HashSet<>();
        long written = newBlocks;
        for (BlockGroup group : emptiestFirst) {
            if (kept + costOfNew(written) <= aim) {
                break;
            }
            left.add(group);
            kept -= of(group);
            written += used.getOrDefault(group, 0);
        }
        return left;
    }

    private static long costOfNew(long blocks) {
        long groups = (blocks + BlockGroup.MOST_BLOCKS - 1) / BlockGroup.MOST_BLOCKS;
        return blocks * Pages.BLOCK_BYTES + groups * REQUEST_BYTES;
    }
}
