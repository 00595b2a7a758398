package io.pleat.bench;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/**
 * The size of what the Go module's content-defined writer would write. It cuts as ZPAQ does: a rolling hash that is
 * multiplied by one of two constants, according to whether an order-1 model predicted the byte.
 */
final class GoDedupModel {
    private final int maxBlock;
    private final long reachEntries;
    private final Map<ByteBuffer, Long> lastSeen = new HashMap<>();
    private long entries;
    private long size;

    private GoDedupModel(int maxBlock, long reachEntries) {
        this.maxBlock = maxBlock;
        this.reachEntries = reachEntries;
    }

    static long packedSize(byte[] input, int maxBlock, long reachEntries) {
        return new GoDedupModel(maxBlock, reachEntries).measure(input);
    }

    private long measure(byte[] input) {
        size = 1L + numberBytes(maxBlock) + numberBytes(reachEntries);
        long cutBelow = (1L << 34) / maxBlock;
        byte[] predictions = new byte[256];
        int start = 0;
        int hash = 0;
        int previous = 0;
        for (int at = 0; at < input.length; at++) {
            int b = input[at] & 0xff;
            hash = (hash + b + 1) * (predictions[previous] == input[at] ? 314159265 : 271828182);
            predictions[previous] = input[at];
            previous = b;
            int length = at + 1 - start;
            if (length == maxBlock || (length >= maxBlock / 64 && Integer.toUnsignedLong(hash) < cutBelow)) {
                addBlock(ByteBuffer.wrap(input, start, length));
                start = at + 1;
                hash = 0;
                previous = 0;
            }
        }
        int rest = input.length - start;
        return size + numberBytes(-1) + numberBytes(maxBlock - rest) + rest + 1;
    }

    private void addBlock(ByteBuffer block) {
        Long earlier = lastSeen.put(block, ++entries);
        size += earlier != null && entries - earlier <= reachEntries
                ? numberBytes(entries - earlier)
                : 1 + numberBytes(maxBlock - block.remaining()) + block.remaining();
    }

    private static int numberBytes(long value) {
        return (Long.SIZE - Long.numberOfLeadingZeros(value | 1) + 6) / 7;
    }
}
