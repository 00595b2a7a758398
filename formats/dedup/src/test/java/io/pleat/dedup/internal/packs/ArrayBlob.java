package io.pleat.dedup.internal.packs;

import io.pleat.core.store.Blob;
import java.io.ByteArrayInputStream;
import java.io.InputStream;

/** Bytes with no checksum around them, so that a parser sees every change. */
final class ArrayBlob implements Blob {
    private final byte[] bytes;

    ArrayBlob(byte[] bytes) {
        this.bytes = bytes;
    }

    @Override
    public long size() {
        return bytes.length;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) {
        System.arraycopy(bytes, Math.toIntExact(position), into, offset, length);
    }

    @Override
    public InputStream open(long position, long length) {
        return new ByteArrayInputStream(bytes, Math.toIntExact(position), Math.toIntExact(length));
    }
}
