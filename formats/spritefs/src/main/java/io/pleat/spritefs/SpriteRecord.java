package io.pleat.spritefs;

import io.pleat.spritefs.internal.fields.RecordTypes;

/**
 * One record of a stream.
 *
 * @param lsn its number in the stream, from 1; 0 for a dictionary or the like, which takes none. Writers ignore it.
 * @param flags bit 0 compressed, 1 in an incremental chain, 2 has a snapshot mark, 3 encrypted; the rest are reserved
 * @param timestampNs nanoseconds since 1970
 * @param prevLsn an earlier record in the same stream, or 0
 * @param body what it says
 */
public record SpriteRecord(long lsn, int flags, long timestampNs, long prevLsn, Body body) {
    public SpriteRecord {
        if (flags >>> Short.SIZE != 0) {
            throw new IllegalArgumentException("flags have 16 bits");
        }
    }

    /** The number of its type. */
    public int type() {
        return RecordTypes.numberOf(body);
    }
}
