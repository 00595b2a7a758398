package io.pleat.store.internal.blobs;

import io.pleat.core.store.BlobId;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * How a blob lies in its object: in pages of 32 KiB, the last one shorter, each followed by a checksum.
 *
 * <pre>
 * page | u32 CRC32C | page | u32 CRC32C | ...
 * </pre>
 *
 * A checksum covers the key's 16 bytes, the page's number as 8 bytes, and then the page, so a page that turns up in
 * another place does not pass. Numbers are big-endian.
 */
public final class PageLayout {
    static final int PAGE_BYTES = 32 << 10;
    static final int STORED_PAGE_BYTES = PAGE_BYTES + Integer.BYTES;

    private PageLayout() {}

    /** The size of the object that holds a blob of this size. */
    public static long objectBytes(long blobBytes) {
        return blobBytes + (long) Integer.BYTES * pages(blobBytes);
    }

    static long pages(long blobBytes) {
        return (blobBytes + PAGE_BYTES - 1) / PAGE_BYTES;
    }

    static int checksum(BlobId blob, long page, byte[] bytes, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(ByteBuffer.allocate(3 * Long.BYTES)
                .putLong(blob.high())
                .putLong(blob.low())
                .putLong(page)
                .array());
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }
}
