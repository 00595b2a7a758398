package io.pleat.api;

import com.google.protobuf.ByteString;
import io.pleat.core.internal.BulkInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The data of a series of messages as one stream. A read waits only if no data has arrived. */
public final class ChunkInput extends BulkInputStream {
    private final Source source;
    private ByteBuffer chunk;
    private boolean ended;

    /** Gives the next message's data, or null after the last. */
    @FunctionalInterface
    public interface Source {
        @Nullable
        ByteString next() throws IOException;
    }

    public ChunkInput(Source source) {
        this(ByteString.EMPTY, source);
    }

    /** Starts with data that has been received already. */
    public ChunkInput(ByteString first, Source source) {
        this.chunk = first.asReadOnlyByteBuffer();
        this.source = source;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        while (!chunk.hasRemaining()) {
            ByteString next = ended ? null : source.next();
            if (next == null) {
                ended = true;
                return -1;
            }
            chunk = next.asReadOnlyByteBuffer();
        }
        int count = Math.min(length, chunk.remaining());
        chunk.get(bytes, offset, count);
        return count;
    }
}
