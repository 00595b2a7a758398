package io.pleat.spritefs.internal.records;

import io.pleat.core.internal.Bytes;
import io.pleat.spritefs.internal.fields.RecordTypes;

/**
 * The 24 bytes before each body, little-endian.
 *
 * <pre>
 * 'S' | u8 type | u16 flags | u32 stored size of the body | u64 timestamp | u64 previous LSN
 * </pre>
 */
public record Header(int type, int flags, long bodyBytes, long timestampNs, long prevLsn) {
    public static final int BYTES = 24;
    public static final byte MAGIC = 'S';
    public static final int MAX_BODY_BYTES = 256 << 20;

    static final int COMPRESSED = 1;
    public static final int IN_CHAIN = 2;
    static final int HAS_SNAPSHOT = 4;
    public static final int ENCRYPTED = 8;

    // The records that are about storage and take no LSN.
    public static final int CHECKSUM = 240;
    public static final int DICTIONARY = 241;
    public static final int PACK_MARK = 242;

    /** "PLEAT" and a version. Those three have it for a timestamp, which tells them from anyone else's extensions. */
    public static final long STORAGE_STAMP = 0x0100_0054_4145_4c50L;

    public static Header at(byte[] bytes, int at) {
        return new Header(
                bytes[at + 1] & 0xff,
                Bytes.getUnsignedShort(bytes, at + 2),
                Bytes.getUnsignedInt(bytes, at + 4),
                Bytes.getLong(bytes, at + 8),
                Bytes.getLong(bytes, at + 16));
    }

    static Header storage(int type, int bodyBytes) {
        return new Header(type, 0, bodyBytes, STORAGE_STAMP, 0);
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public boolean takesLsn() {
        return type < CHECKSUM || type > PACK_MARK || timestampNs != STORAGE_STAMP;
    }

    public boolean isStorage(int storageType) {
        return type == storageType && !takesLsn();
    }

    /** Whether later records cannot be read without it. */
    public boolean isDefinition() {
        return isStorage(DICTIONARY) || type == RecordTypes.REGISTRATION;
    }

    Header with(int newFlags, long newBodyBytes) {
        return new Header(type, newFlags, newBodyBytes, timestampNs, prevLsn);
    }

    void writeTo(byte[] bytes, int at) {
        Bytes.putInt(bytes, at, MAGIC | type << 8 | flags << 16);
        Bytes.putInt(bytes, at + 4, (int) bodyBytes);
        Bytes.putLong(bytes, at + 8, timestampNs);
        Bytes.putLong(bytes, at + 16, prevLsn);
    }

    /** A whole record. */
    byte[] before(byte[] body) {
        byte[] record = new byte[BYTES + body.length];
        writeTo(record, 0);
        System.arraycopy(body, 0, record, BYTES, body.length);
        return record;
    }
}
