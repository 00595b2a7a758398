package io.pleat.parcode.internal.chunks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes being put together. It reserves memory once it is large. With a sink, it passes them on and stays small. */
public final class Buffer implements AutoCloseable {
    private static final int SINK_BYTES = 64 << 10;

    public byte[] bytes;
    public int size;

    private final Workspace workspace;
    private final @Nullable OutputStream sink;
    private long reserved;

    public Buffer(Workspace workspace) {
        this(workspace, null);
    }

    public Buffer(Workspace workspace, @Nullable OutputStream sink) {
        this.workspace = workspace;
        this.sink = sink;
        this.bytes = new byte[128];
    }

    /** Makes room for {@code count} more bytes. */
    public void room(int count) throws IOException {
        if (count > bytes.length - size) {
            grow(count);
        }
    }

    public void put(int b) throws IOException {
        room(1);
        bytes[size++] = (byte) b;
    }

    public void put(byte[] source) throws IOException {
        put(source, 0, source.length);
    }

    public void put(byte[] source, int from, int count) throws IOException {
        if (sink != null && count > SINK_BYTES) {
            flush();
            sink.write(source, from, count);
            return;
        }
        room(count);
        System.arraycopy(source, from, bytes, size, count);
        size += count;
    }

    /** The lowest {@code count} bytes of a value, little-endian. */
    public void putFixed(long value, int count) throws IOException {
        room(Long.BYTES);
        Bytes.putLong(bytes, size, value);
        size += count;
    }

    /** Text as UTF-8. It must hold no lone surrogate. */
    public void putUtf8(char[] text, int from, int count) throws IOException {
        room(count);
        for (int i = 0; i < count; i++) {
            char c = text[from + i];
            if (c >= 0x80) {
                size += i;
                put(new String(text, from + i, count - i).getBytes(UTF_8));
                return;
            }
            bytes[size + i] = (byte) c;
        }
        size += count;
    }

    /** Takes out the bytes from {@code start} on. */
    public byte[] cut(int start) {
        byte[] taken = Arrays.copyOfRange(bytes, start, size);
        size = start;
        return taken;
    }

    public void flush() throws IOException {
        requireNonNull(sink).write(bytes, 0, size);
        size = 0;
    }

    @Override
    public void close() {
        if (reserved > 0) {
            workspace.release(reserved);
            reserved = 0;
        }
    }

    private void grow(int count) throws IOException {
        if (sink != null && size >= SINK_BYTES / 2) {
            flush();
            if (count <= bytes.length) {
                return;
            }
        }
        long needed = (long) size + count;
        if (needed > Payloads.MAX_BYTES) {
            throw new LimitException("bytes in one payload", needed, Payloads.MAX_BYTES);
        }
        int capacity = (int) Math.min(Payloads.MAX_BYTES, Math.max(needed, 2L * bytes.length));
        if (capacity > Chunk.UNCOUNTED_BYTES) {
            // Twice, for the copy that growing or cutting makes.
            workspace.reserve(2L * capacity - reserved, "a large value");
            reserved = 2L * capacity;
        }
        bytes = Arrays.copyOf(bytes, capacity);
    }
}
