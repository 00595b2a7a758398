package io.pleat.api;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.pleat.core.internal.BulkOutputStream;
import java.io.IOException;
import java.util.Arrays;

/** Cuts a stream into the data of messages. A chunk goes out when it is full, and on a flush or a close. */
public final class ChunkOutput extends BulkOutputStream {
    private final Sink sink;
    private byte[] buffer = new byte[0];
    private int size;

    /** Takes a chunk, whose bytes are good only until it returns. */
    @FunctionalInterface
    public interface Sink {
        void accept(ByteString chunk) throws IOException;
    }

    public ChunkOutput(Sink sink) {
        this.sink = sink;
    }

    @Override
    protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, Protocol.CHUNK_BYTES - size);
            if (size + count > buffer.length) {
                buffer = Arrays.copyOf(buffer, Math.min(4 * (size + count), Protocol.CHUNK_BYTES));
            }
            System.arraycopy(bytes, offset + done, buffer, size, count);
            size += count;
            done += count;
            if (size == Protocol.CHUNK_BYTES) {
                flush();
            }
        }
    }

    @Override
    public void flush() throws IOException {
        int count = size;
        size = 0;
        if (count > 0) {
            sink.accept(UnsafeByteOperations.unsafeWrap(buffer, 0, count));
        }
    }

    @Override
    public void close() throws IOException {
        flush();
    }
}
