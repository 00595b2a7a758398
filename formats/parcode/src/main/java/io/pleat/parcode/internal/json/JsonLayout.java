package io.pleat.parcode.internal.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pleat.core.FormatException;
import io.pleat.core.internal.Bytes;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.Chunk;
import io.pleat.parcode.internal.chunks.ChunkFile;
import java.io.IOException;

/**
 * How a JSON document lies in chunks that describe themselves.
 *
 * <pre>
 * chunk      payload                                               children
 * signature  SIGNATURE                                             none; it is the file's first chunk
 * root       SIGNATURE | u64 size of the JSON                      the signature, and a shard of one item
 * shard      items, each ended by a line feed | u32 CRC32C         a container for each HOLE
 * container  [ or { | u64 items up to each shard's end             its shards; an object's index last
 * index      nothing                                               a power of two of buckets
 * bucket     (u32 upper half of hash, u32 shard) ... | u32 CRC32C  none
 * </pre>
 *
 * An item is compact JSON: a value, or in an object {@code "name":value}. A value too large for its shard is one HOLE.
 * A name's hash is the xxHash64 of its quoted form, and its bucket is that modulo their number.
 */
public final class JsonLayout {
    public static final byte[] SIGNATURE = "\u0089PLEAT-JSON\u0001".getBytes(ISO_8859_1);
    static final byte HOLE = 0;
    static final int SHARD_BYTES = 32 << 10;
    static final int INDEX_ENTRY_BYTES = 2 * Integer.BYTES;

    private JsonLayout() {}

    public static boolean isSelfDescribing(ChunkFile file) throws IOException {
        Chunk root = file.root();
        return root.childCount() == 2
                && root.storedBytes() == SIGNATURE.length + Long.BYTES
                && root.payloadStartsWith(SIGNATURE);
    }

    /** The size of the document as compact JSON with a line feed, in a file that describes itself. */
    public static long jsonBytes(ChunkFile file) throws IOException {
        return Bytes.getLong(file.root().readStored(SIGNATURE.length, Long.BYTES), 0);
    }

    /** Ends the bytes from {@code start} on with their checksum, and takes them out. */
    static byte[] seal(Buffer buffer, int start) throws IOException {
        buffer.putFixed(Bytes.crc32c(buffer.bytes, start, buffer.size - start), Integer.BYTES);
        return buffer.cut(start);
    }

    /** Checks a sealed payload. Returns its length without the checksum. */
    static int unseal(byte[] payload, Chunk chunk) throws FormatException {
        int length = payload.length - Integer.BYTES;
        if (length < 0 || Bytes.getInt(payload, length) != Bytes.crc32c(payload, 0, length)) {
            throw new FormatException(
                    FormatException.Reason.CHECKSUM_MISMATCH, "a chunk does not match its checksum", chunk.offset());
        }
        return length;
    }
}
