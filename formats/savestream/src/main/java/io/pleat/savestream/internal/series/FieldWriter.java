package io.pleat.savestream.internal.series;

import io.pleat.core.store.BlobId;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;

/** Writes MessagePack values one after the other, for a {@link FieldReader}. */
final class FieldWriter {
    private final MessageBufferPacker out = MessagePack.newDefaultBufferPacker();

    FieldWriter number(long value) throws IOException {
        out.packLong(value);
        return this;
    }

    FieldWriter nil() throws IOException {
        out.packNil();
        return this;
    }

    FieldWriter bytes(byte[] value) throws IOException {
        out.packBinaryHeader(value.length).writePayload(value);
        return this;
    }

    FieldWriter blob(@Nullable BlobId blob) throws IOException {
        if (blob == null) {
            return nil();
        }
        ByteBuffer id = ByteBuffer.allocate(BlobId.BYTES);
        blob.writeTo(id);
        return bytes(id.array());
    }

    byte[] toByteArray() {
        return out.toByteArray();
    }
}
