package io.pleat.savestream.internal.states;

import io.pleat.core.Workspace;
import java.io.IOException;
import java.util.List;

/** The blocks and superblocks that the frames so far have defined. */
public record BlockTables(Pages blocks, Pages superblocks) {
    /** Holds the zero block and the zero superblock. */
    public static BlockTables create(Workspace workspace) throws IOException {
        BlockTables tables = new BlockTables(
                new Pages(Pages.BLOCK_BYTES, workspace, "blocks"),
                new Pages(Pages.ID_LIST_BYTES, workspace, "superblocks"));
        for (Pages pages : List.of(tables.blocks, tables.superblocks)) {
            pages.grow(1);
            pages.pageToFill(0);
        }
        return tables;
    }

    public BlockTables snapshot() {
        return new BlockTables(blocks.snapshot(), superblocks.snapshot());
    }

    public void readBlockIds(int superblock, int[] ids) {
        Pages.idList(superblocks.page(superblock), superblocks.offset(superblock))
                .get(ids);
    }

    /** The buffer that these superblocks make up. */
    public AlignedBuffer bufferOf(int[] sequence) {
        return new AlignedBuffer() {
            @Override
            public int superblocks() {
                return sequence.length;
            }

            @Override
            public void read(long position, byte[] into, int offset, int length) {
                copy(sequence, position, into, offset, length);
            }
        };
    }

    /** What both tables have reserved. */
    public long memoryBytes() {
        return blocks.memoryBytes() + superblocks.memoryBytes();
    }

    private void copy(int[] sequence, long position, byte[] into, int offset, int length) {
        int[] ids = new int[Pages.BLOCKS_PER_SUPERBLOCK];
        for (int done = 0; done < length; ) {
            long block = (position + done) / Pages.BLOCK_BYTES;
            int within = (int) ((position + done) % Pages.BLOCK_BYTES);
            int index = (int) (block % Pages.BLOCKS_PER_SUPERBLOCK);
            if (done == 0 || index == 0) {
                readBlockIds(sequence[(int) (block / Pages.BLOCKS_PER_SUPERBLOCK)], ids);
            }
            int id = ids[index];
            int count = Math.min(length - done, runLength(ids, index) * Pages.BLOCK_BYTES - within);
            System.arraycopy(blocks.page(id), blocks.offset(id) + within, into, offset + done, count);
            done += count;
        }
    }

    /** How many blocks from {@code index} on lie side by side in one page, as those first seen together do. */
    private int runLength(int[] ids, int index) {
        int end = index + 1;
        while (end < ids.length && ids[end] == ids[end - 1] + 1 && blocks.offset(ids[end]) > 0) {
            end++;
        }
        return end - index;
    }
}
