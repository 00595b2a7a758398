package io.pleat.savestream.internal.series;

import io.pleat.core.FormatException;
import io.pleat.core.internal.Bytes;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobId;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The end of a state's blob, which says what else is in it.
 *
 * <pre>
 * the groups that the state adds | its manifest | footer | u32 size of the footer | "PSS" | u8 version
 * </pre>
 *
 * @param series a random number that all states of a series share
 * @param index the state's place in the series
 * @param nextId the first block id that neither it nor an earlier state has given out
 */
record Footer(long series, long index, long nextId, PackedManifest manifest, List<Added> groups) {
    private static final byte[] MAGIC = {'P', 'S', 'S'};
    private static final byte VERSION = 1;
    private static final int TAIL_BYTES = 8;

    /** A state of 4 GiB needs less than 1 MiB. */
    private static final int MOST_BYTES = 16 << 20;

    /** A group in this blob, and the sample of its blocks' hashes by which it is found. */
    record Added(BlockGroup group, List<Long> hashes) {}

    static Footer read(BlobId id, Blob blob) throws IOException {
        byte[] tail = new byte[TAIL_BYTES];
        long tailAt = blob.size() - TAIL_BYTES;
        blob.read(tailAt, tail, 0, TAIL_BYTES);
        long length = Bytes.getUnsignedInt(tail, 0);
        if (!Arrays.equals(tail, Integer.BYTES, TAIL_BYTES - 1, MAGIC, 0, MAGIC.length)
                || length > Math.min(tailAt, MOST_BYTES)) {
            throw FieldReader.damage("blob " + id.key() + " does not end as that of a state does");
        }
        if (tail[TAIL_BYTES - 1] != VERSION) {
            throw new FormatException(
                    FormatException.Reason.UNSUPPORTED,
                    "the series is stored in layout " + (tail[TAIL_BYTES - 1] & 0xff)
                            + ", which needs a later release");
        }
        byte[] bytes = new byte[(int) length];
        blob.read(tailAt - length, bytes, 0, bytes.length);
        return FieldReader.parse(
                bytes,
                "the footer of blob " + id.key(),
                in -> new Footer(
                        in.anyNumber(),
                        in.number(0, BlockRuns.MOST_ID),
                        in.number(1, BlockRuns.MOST_ID),
                        PackedManifest.read(in, tailAt - length),
                        readGroups(in, id)));
    }

    void writeTo(OutputStream blob) throws IOException {
        FieldWriter out = new FieldWriter().number(series).number(index).number(nextId);
        manifest.write(out);
        out.number(groups.size());
        for (Added added : groups) {
            added.group.write(out);
            out.number(added.hashes.size());
            for (long hash : added.hashes) {
                out.number(hash);
            }
        }
        byte[] bytes = out.toByteArray();
        blob.write(bytes);
        blob.write(ByteBuffer.allocate(TAIL_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(bytes.length)
                .put(MAGIC)
                .put(VERSION)
                .array());
    }

    private static List<Added> readGroups(FieldReader in, BlobId id) throws IOException {
        List<Added> groups = new ArrayList<>();
        for (int left = in.count(6); left > 0; left--) {
            BlockGroup group = BlockGroup.read(in, id);
            List<Long> hashes = new ArrayList<>();
            for (int more = in.count(1); more > 0; more--) {
                hashes.add(in.anyNumber());
            }
            groups.add(new Added(group, hashes));
        }
        return groups;
    }
}
