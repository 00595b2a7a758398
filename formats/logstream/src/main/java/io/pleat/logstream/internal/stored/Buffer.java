package io.pleat.logstream.internal.stored;

import io.pleat.core.Workspace;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;

/** An array that grows, and whose memory is reserved until it is closed. */
public final class Buffer implements Closeable {
    private static final byte[] EMPTY = new byte[0];

    private final Workspace workspace;
    private final String purpose;
    private final int weight;
    private byte[] bytes = EMPTY;

    /** It reserves {@code weight} times its size, for a user that makes other things in proportion to it. */
    public Buffer(Workspace workspace, String purpose, int weight) {
        this.workspace = workspace;
        this.purpose = purpose;
        this.weight = weight;
    }

    public byte[] bytes() {
        return bytes;
    }

    /** Returns the array, with what it held and room for at least {@code size} bytes. */
    public byte[] grow(int size) throws IOException {
        if (size > bytes.length) {
            // A power of two, so that sizes that creep up do not each take a new array.
            int capacity = Math.max(size, Integer.highestOneBit(size - 1) << 1);
            workspace.reserve((long) weight * capacity, purpose);
            byte[] larger = Arrays.copyOf(bytes, capacity);
            close();
            bytes = larger;
        }
        return bytes;
    }

    @Override
    public void close() {
        workspace.release((long) weight * bytes.length);
        bytes = EMPTY;
    }
}
