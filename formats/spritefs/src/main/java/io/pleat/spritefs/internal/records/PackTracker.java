package io.pleat.spritefs.internal.records;

import io.pleat.core.internal.Bytes;

/** Follows the pack marks of a stream, which may be several packed ones joined, for those who read it as it is. */
final class PackTracker {
    private boolean inside;
    private boolean any;
    private long verbatimLeft;
    private long originalBytes;

    /** Takes the scanner's current record. Returns whether it is part of a packed stream. */
    boolean accept(RecordScanner records) {
        if (verbatimLeft > 0) {
            verbatimLeft--;
            return true;
        }
        if (!records.header.isStorage(Header.PACK_MARK)) {
            return inside;
        }
        byte[] body = records.body();
        if (!inside) {
            inside = PackMark.isBegin(records);
            any |= inside;
            return inside;
        }
        if (body.length == 1 + Integer.BYTES && body[0] == PackMark.VERBATIM) {
            verbatimLeft = Bytes.getUnsignedInt(body, 1);
        } else if (body.length == 1 + Long.BYTES + Integer.BYTES && body[0] == PackMark.END) {
            originalBytes += Bytes.getLong(body, 1);
            inside = false;
        }
        return true;
    }

    /** Whether a packed stream has begun and not ended. */
    boolean isInside() {
        return inside;
    }

    boolean hasSeenAny() {
        return any;
    }

    /** What the packed streams that have ended unpack to, by their own account. */
    long originalBytes() {
        return originalBytes;
    }
}
