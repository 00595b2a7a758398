package io.pleat.savestream.internal.states;

import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * One frame, but for its new blocks and superblocks, which are in a {@link BlockTables}. It is a MessagePack map. The last
 * three keys are Pleat's, and other readers pass over them.
 */
public final class Frame {
    public static final String HEADER = "header_block";
    public static final String PATCH = "info_patch";
    public static final String SEQUENCE = "super_sequence";
    public static final String BLOCKS = "new_blocks";
    public static final String SUPERBLOCKS = "new_super_blocks";
    public static final String CHECKSUM = "pleat_crc32c";
    public static final String INFO = "pleat_info";
    public static final String GAPS = "pleat_gaps";

    /** The JavaScript dialect's names for the first five. */
    public static final Map<String, String> JAVASCRIPT_KEYS = Map.of(
            "headerBlock", HEADER,
            "infoPatch", PATCH,
            "superIdSequence", SEQUENCE,
            "newBlocks", BLOCKS,
            "newSuperBlocks", SUPERBLOCKS);

    /**
     * Stands in for the first byte of appended frames until all are on disk. MessagePack never uses it, and a reader
     * stops there.
     */
    public static final byte PENDING = (byte) 0xc1;

    public static final long NO_CHECKSUM = -1;

    public byte[] header = new byte[0];
    public byte[] patch = new byte[0];
    public int[] sequence = new int[0];

    /** The CRC32C of the whole state. */
    public long checksum = NO_CHECKSUM;

    /** The info block itself, where the patched info is not spelled the same. */
    public byte @Nullable [] info;

    /** The bytes outside all regions that are not zero, by offset. Present if there are any, or any gaps. */
    @Nullable
    public NavigableMap<Long, byte[]> gaps;

    public int newBlocks;
    public int firstSuperblock;
    public int newSuperblocks;
    public boolean javaScript;

    /** Roughly what it holds on to. */
    public long memoryBytes() {
        long bytes = 256L + patch.length + (long) Integer.BYTES * sequence.length + (info == null ? 0 : info.length);
        return gaps == null
                ? bytes
                : bytes
                        + gaps.values().stream()
                                .mapToLong(gap -> gap.length + 96L)
                                .sum();
    }
}
