package io.pleat.core.store;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Which blob is meant: the 128 random bits of its key, and its size, so that reading it takes no look-up. */
public record BlobId(long high, long low, long size) {
    /** The size of {@link #writeTo}'s form. */
    public static final int BYTES = 3 * Long.BYTES;

    /** The blob with this {@link #key}. */
    public static BlobId of(String key, long size) {
        return new BlobId(HexFormat.fromHexDigitsToLong(key, 0, 16), HexFormat.fromHexDigitsToLong(key, 16, 32), size);
    }

    public static BlobId readFrom(ByteBuffer bytes) {
        return new BlobId(bytes.getLong(), bytes.getLong(), bytes.getLong());
    }

    /** Writes the three numbers, in the buffer's byte order. */
    public void writeTo(ByteBuffer bytes) {
        bytes.putLong(high).putLong(low).putLong(size);
    }

    /** The key as 32 hexadecimal digits. */
    public String key() {
        return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
    }
}
