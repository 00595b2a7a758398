package io.pleat.dedup;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads format 2. It holds each distinct block within the stream's reach once, and moves what the workspace cannot
 * spare to a temporary file. A damaged stream gives every whole block before the fault, then a {@link
 * FormatException}. The format has no checksum. Not thread-safe.
 */
public final class DedupInputStream extends InputStream {
    /** The largest declared reach, in bytes, that is read unless the caller allows more: 4 GiB. */
    public static final long DEFAULT_REACH_LIMIT = 4L << 30;

    private final InputStream source;
    private final EntryReader entries;
    private final ReachableBlocks reach;
    private final BlockCache store;
    private Block current = new Block(0);
    private int position;
    private @Nullable IOException fault;

    public DedupInputStream(InputStream source, Workspace workspace) throws IOException {
        this(source, DEFAULT_REACH_LIMIT, workspace);
    }

    /** Refuses at once a stream whose largest block size times its reach in entries is past {@code reachLimit}. */
    public DedupInputStream(InputStream source, long reachLimit, Workspace workspace) throws IOException {
        this.source = source;
        this.entries = new EntryReader(source);
        Header header = entries.header;
        if (header.indexed()) {
            throw new FormatException(
                    FormatException.Reason.UNSUPPORTED,
                    "this is the index of a format 1 stream, and is read together with its data",
                    0);
        }
        if (header.reachBytes() > reachLimit) {
            throw new LimitException(
                    "bytes of memory for the declared reach", header.reachBytes(), reachLimit, entries.entryOffset());
        }
        this.reach = new ReachableBlocks(header, workspace);
        this.store = new BlockCache(header, workspace);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        int done = 0;
        while (done < length && (position < current.size || advance())) {
            int count = Math.min(length - done, current.size - position);
            if (count > 0) {
                store.read(current, position, bytes, offset + done, count);
            }
            position += count;
            done += count;
        }
        if (done == 0 && fault != null) {
            throw fault;
        }
        return done == 0 && length > 0 ? -1 : done;
    }

    @Override
    public long transferTo(OutputStream out) throws IOException {
        return Inputs.copy(this, out, Long.MAX_VALUE);
    }

    @Override
    public void close() throws IOException {
        source.close();
    }

    /** Moves to the next block. A fault waits until the bytes before it have been returned. */
    private boolean advance() {
        try {
            if (fault != null || !entries.next()) {
                return false;
            }
            Block block = entries.distance == 0 ? store.store(entries, entries.size) : reach.get(entries.distance);
            Block unreachable = reach.add(block);
            if (unreachable != null) {
                store.free(unreachable);
            }
            current = block;
            position = 0;
            return true;
        } catch (IOException e) {
            fault = e;
            return false;
        }
    }
}
