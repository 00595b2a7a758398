package io.pleat.core;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A temporary file that takes its space from a {@link DiskQuota} before each write, and gives it back when it is
 * closed. It counts the pages that were written, not the file's size, because some readers leave most of it as holes.
 */
final class QuotaFile extends FileChannel {
    /** Coarse, so that the list of runs stays small however scattered the writes are. */
    static final int PAGE_BYTES = 64 << 10;

    private final FileChannel file;
    private final DiskQuota.Account account;

    /** The runs of written pages, each from its first page to the one after its last. No two touch. */
    private final NavigableMap<Long, Long> runs = new TreeMap<>();

    private long heldBytes;

    QuotaFile(FileChannel file, DiskQuota.Account account) {
        this.file = file;
        this.account = account;
    }

    private synchronized void reserve(long position, long length) throws IOException {
        if (!isOpen()) {
            throw new ClosedChannelException();
        }
        if (position < 0 || length <= 0) {
            return;
        }
        long first = position / PAGE_BYTES;
        long end = Math.addExact(position, length - 1) / PAGE_BYTES + 1;
        Map.Entry<Long, Long> before = runs.floorEntry(first);
        if (before != null && before.getValue() >= first) {
            first = before.getKey();
        }
        Map<Long, Long> joined = runs.subMap(first, true, end, true);
        long oldPages = 0;
        for (Map.Entry<Long, Long> run : joined.entrySet()) {
            oldPages += run.getValue() - run.getKey();
            end = Math.max(end, run.getValue());
        }
        long added = (end - first - oldPages) * PAGE_BYTES;
        account.take(added);
        heldBytes += added;
        joined.clear();
        runs.put(first, end);
    }

    @Override
    protected synchronized void implCloseChannel() throws IOException {
        try {
            file.close();
        } finally {
            account.give(heldBytes);
        }
    }

    @Override
    public int write(ByteBuffer source, long position) throws IOException {
        reserve(position, source.remaining());
        return file.write(source, position);
    }

    @Override
    public synchronized int write(ByteBuffer source) throws IOException {
        reserve(file.position(), source.remaining());
        return file.write(source);
    }

    @Override
    public synchronized long write(ByteBuffer[] sources, int offset, int length) throws IOException {
        long bytes = 0;
        for (int i = offset; i < offset + length; i++) {
            bytes += sources[i].remaining();
        }
        reserve(file.position(), bytes);
        return file.write(sources, offset, length);
    }

    /** Moves one page at most, as its contract allows, because {@code count} may be far more than there is. */
    @Override
    public long transferFrom(ReadableByteChannel source, long position, long count) throws IOException {
        long step = Math.min(count, PAGE_BYTES);
        reserve(position, step);
        return file.transferFrom(source, position, step);
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long position, long size) throws IOException {
        if (mode.equals(MapMode.READ_WRITE)) {
            reserve(position, size);
        }
        return file.map(mode, position, size);
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        return file.read(into);
    }

    @Override
    public long read(ByteBuffer[] into, int offset, int length) throws IOException {
        return file.read(into, offset, length);
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
        return file.read(into, position);
    }

    @Override
    public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
        return file.transferTo(position, count, target);
    }

    @Override
    public long position() throws IOException {
        return file.position();
    }

    @Override
    public synchronized FileChannel position(long position) throws IOException {
        file.position(position);
        return this;
    }

    @Override
    public long size() throws IOException {
        return file.size();
    }

    @Override
    public FileChannel truncate(long size) throws IOException {
        file.truncate(size);
        return this;
    }

    @Override
    public void force(boolean metadata) throws IOException {
        file.force(metadata);
    }

    @Override
    public FileLock lock(long position, long size, boolean shared) throws IOException {
        return file.lock(position, size, shared);
    }

    @Override
    public FileLock tryLock(long position, long size, boolean shared) throws IOException {
        return file.tryLock(position, size, shared);
    }
}
