package io.pleat.savestream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps what a crash at each point would leave of a file. A write that grows the file may stop at any byte. One within
 * the file is of a few bytes in one sector, which a disk writes whole. A write may also reach the disk without those
 * before it, back to the last sync.
 */
final class CrashingChannel extends FileChannel {
    private final Path path;
    private final FileChannel file;
    private final List<byte[]> images = new ArrayList<>();

    private byte[] synced;
    long capacity = Long.MAX_VALUE;

    CrashingChannel(Path path) throws IOException {
        this.path = path;
        this.synced = Files.readAllBytes(path);
        this.file = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    }

    List<byte[]> images() {
        return images;
    }

    @Override
    public int write(ByteBuffer source, long position) throws IOException {
        if (position + source.remaining() > capacity) {
            throw new IOException("No space left on device");
        }
        int before = (int) file.size();
        int count = file.write(source, position);
        byte[] now = Files.readAllBytes(path);
        for (int size = Math.min(before + 1, now.length); size <= now.length; size++) {
            images.add(Arrays.copyOf(now, size));
        }
        byte[] alone = Arrays.copyOf(synced, Math.max(synced.length, (int) position + count));
        System.arraycopy(now, (int) position, alone, (int) position, count);
        images.add(alone);
        return count;
    }

    @Override
    public FileChannel truncate(long size) throws IOException {
        file.truncate(size);
        images.add(Files.readAllBytes(path));
        return this;
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
        return file.read(into, position);
    }

    @Override
    public long size() throws IOException {
        return file.size();
    }

    @Override
    public void force(boolean metadata) throws IOException {
        synced = Files.readAllBytes(path);
    }

    @Override
    protected void implCloseChannel() throws IOException {
        file.close();
    }

    @Override
    public int read(ByteBuffer into) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long read(ByteBuffer[] into, int offset, int length) {
        throw new UnsupportedOperationException();
    }

    @Override
    public int write(ByteBuffer source) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long write(ByteBuffer[] sources, int offset, int length) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long position() {
        throw new UnsupportedOperationException();
    }

    @Override
    public FileChannel position(long position) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long transferTo(long position, long count, WritableByteChannel target) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long transferFrom(ReadableByteChannel source, long position, long count) {
        throw new UnsupportedOperationException();
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long position, long size) {
        throw new UnsupportedOperationException();
    }

    @Override
    public FileLock lock(long position, long size, boolean shared) {
        throw new UnsupportedOperationException();
    }

    @Override
    public FileLock tryLock(long position, long size, boolean shared) {
        throw new UnsupportedOperationException();
    }
}
