package io.pleat.savestream.internal.states;

import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;

/**
 * Records of one size, by id, in pages that never move. Id 0 is all zeros. A {@link #snapshot} may be read on another
 * thread while more are added.
 */
public final class Pages {
    public static final int BLOCK_BYTES = 256;
    public static final int BLOCKS_PER_SUPERBLOCK = 256;
    static final int SUPERBLOCK_BYTES = BLOCK_BYTES * BLOCKS_PER_SUPERBLOCK;

    /** A superblock is kept as its block ids. */
    static final int ID_LIST_BYTES = Integer.BYTES * BLOCKS_PER_SUPERBLOCK;

    private static final int PAGE_BITS = 16;
    private static final int MOST_RECORDS = 1 << 29;

    final int recordBytes;
    private final int recordBits;
    private final Workspace workspace;
    private final String name;
    private byte[][] pages = new byte[16][];
    private int pageCount;
    private int count;

    /** {@code recordBytes} is a power of two; {@code name} is the records' plural. */
    Pages(int recordBytes, Workspace workspace, String name) {
        this.recordBytes = recordBytes;
        this.recordBits = Integer.numberOfTrailingZeros(recordBytes);
        this.workspace = workspace;
        this.name = name;
    }

    /** The block ids of the superblock at this place. */
    public static IntBuffer idList(byte[] page, int offset) {
        return ByteBuffer.wrap(page, offset, ID_LIST_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asIntBuffer();
    }

    /** One more than the highest id. */
    public int count() {
        return count;
    }

    /** The page that holds a record. */
    public byte[] page(int id) {
        return pages[id >>> (PAGE_BITS - recordBits)];
    }

    /** Where a record is in its page. */
    public int offset(int id) {
        return (id << recordBits) & ((1 << PAGE_BITS) - 1);
    }

    public boolean holds(int id, byte[] bytes, int at) {
        int offset = offset(id);
        return Arrays.equals(page(id), offset, offset + recordBytes, bytes, at, at + recordBytes);
    }

    /** How many records from {@code id} on, up to {@code most} and the end of its page, these bytes begin with. */
    int holdsRun(int id, byte[] bytes, int at, int most) {
        int offset = offset(id);
        int length = Math.min(Math.min(most, count - id) << recordBits, (1 << PAGE_BITS) - offset);
        int same = Arrays.mismatch(page(id), offset, offset + length, bytes, at, at + length);
        return (same < 0 ? length : same) >> recordBits;
    }

    /** Makes room for more records. Their pages are allocated only when {@link #pageToFill} asks for them. */
    public void grow(long more) throws IOException {
        if (count + more > MOST_RECORDS) {
            throw new LimitException(name, count + more, MOST_RECORDS);
        }
        int needed = (int) (Layout.roundUp((count + more) << recordBits, 1 << PAGE_BITS) >> PAGE_BITS);
        if (needed > pageCount) {
            workspace.reserve((long) (needed - pageCount) << PAGE_BITS, "unique " + name);
            pageCount = needed;
            if (needed > pages.length) {
                pages = Arrays.copyOf(pages, needed + needed / 2);
            }
        }
        count += (int) more;
    }

    public byte[] pageToFill(int id) {
        int index = id >>> (PAGE_BITS - recordBits);
        if (pages[index] == null) {
            pages[index] = new byte[1 << PAGE_BITS];
        }
        return pages[index];
    }

    long memoryBytes() {
        return (long) pageCount << PAGE_BITS;
    }

    public Pages snapshot() {
        Pages copy = new Pages(recordBytes, workspace, name);
        copy.pages = pages;
        copy.count = count;
        return copy;
    }
}
