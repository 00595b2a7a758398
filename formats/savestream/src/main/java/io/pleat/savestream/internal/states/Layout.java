package io.pleat.savestream.internal.states;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.Bytes;
import io.pleat.savestream.internal.info.Json;
import io.pleat.savestream.internal.info.JsonNumber;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Where a v86 state keeps what.
 *
 * <pre>
 * u32 magic | u32 version | u32 total length | u32 info length | info (JSON) | pad to 4 | buffer
 * </pre>
 *
 * The info's {@code buffer_infos} lists the regions of the buffer.
 */
public final class Layout {
    public static final int HEADER_BYTES = 16;
    static final int MAGIC = 0x86768676;

    /** v86 pads the info and each region to this. */
    static final int ALIGNMENT = 4;

    /** A region, by its offset in the whole state. */
    record Region(long start, long length) {
        long end() {
            return start + length;
        }
    }

    private Layout() {}

    public static long totalBytes(byte[] header) {
        return Bytes.getUnsignedInt(header, 8);
    }

    public static long infoBytes(byte[] header) {
        return Bytes.getUnsignedInt(header, 12);
    }

    static long infoEnd(byte[] header) {
        return HEADER_BYTES + infoBytes(header);
    }

    static void checkLengths(byte[] header) throws FormatException {
        if (infoEnd(header) > totalBytes(header)) {
            throw new FormatException(
                    Reason.CORRUPT,
                    "an info of " + infoBytes(header) + " bytes does not fit in a state of " + totalBytes(header));
        }
    }

    /** The regions that are not empty, in the info's order. */
    static List<Region> regions(byte[] header, Object info) throws FormatException {
        List<Object> listed = info instanceof Map<?, ?> members ? Json.asArray(members.get("buffer_infos")) : null;
        if (listed == null) {
            throw new FormatException(Reason.CORRUPT, "the info has no buffer_infos");
        }
        long bufferStart = roundUp(infoEnd(header), ALIGNMENT);
        long bufferBytes = Math.max(0, totalBytes(header) - bufferStart);
        List<Region> regions = new ArrayList<>();
        for (int i = 0; i < listed.size(); i++) {
            Map<String, Object> region = Objects.requireNonNullElse(Json.asObject(listed.get(i)), Map.of());
            long offset = JsonNumber.count(region.get("offset"));
            long length = JsonNumber.count(region.get("length"));
            if (offset < 0 || length < 0) {
                throw new FormatException(
                        Reason.CORRUPT, "region " + i + " lacks a whole offset or length of 0 or more");
            }
            if (offset + length > (length == 0 ? roundUp(bufferBytes, ALIGNMENT) : bufferBytes)) {
                throw new FormatException(
                        Reason.CORRUPT,
                        "region " + i + " ends at " + (offset + length) + ", outside the buffer of " + bufferBytes
                                + " bytes");
            }
            if (length > 0) {
                regions.add(new Region(bufferStart + offset, length));
            }
        }
        return regions;
    }

    static long roundUp(long size, int unit) {
        return (size + unit - 1) / unit * unit;
    }
}
