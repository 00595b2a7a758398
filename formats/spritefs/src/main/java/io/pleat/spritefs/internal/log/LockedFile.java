package io.pleat.spritefs.internal.log;

import static java.util.Objects.requireNonNull;

import io.pleat.core.internal.files.Disks;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.core.internal.files.WriterLock;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A locked file. Interrupting a thread that uses it closes it, and so fails its stream, which loses nothing. */
public record LockedFile(FileChannel channel, Closeable holder, Path path) implements Disk.File {
    /** Closing any descriptor of a file drops the process's lock on it, so a second one must not even be opened. */
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    public static LockedFile open(Path given) throws IOException {
        Path folder = requireNonNull(given.toAbsolutePath().getParent());
        PrivateFiles.createFolders(folder);
        Path path = folder.toRealPath().resolve(given.getFileName());
        if (!OPEN.add(path)) {
            throw new FileSystemException(given.toString(), null, "another writer has it open");
        }
        try {
            if (Files.notExists(path)) {
                PrivateFiles.createFile(path);
                Disks.syncFolder(folder);
            }
            WriterLock lock = WriterLock.open(path);
            return new LockedFile(lock.file(), lock, path);
        } catch (IOException e) {
            OPEN.remove(path);
            throw e;
        }
    }

    /** Takes no lock of its own. */
    static LockedFile openCache(Path path) throws IOException {
        if (Files.notExists(path)) {
            PrivateFiles.createFile(path);
        }
        FileChannel channel = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
        return new LockedFile(channel, channel, path);
    }

    /** Opens a file that exists, with no lock. Not one that this process is writing, whose lock that would drop. */
    static LockedFile openToRead(Path given) throws IOException {
        Path path = given.toRealPath();
        if (!OPEN.add(path)) {
            throw new FileSystemException(given.toString(), null, "a writer has it open");
        }
        try {
            FileChannel channel = FileChannel.open(path);
            return new LockedFile(channel, channel, path);
        } catch (IOException e) {
            OPEN.remove(path);
            throw e;
        }
    }

    @Override
    public long size() throws IOException {
        return channel.size();
    }

    @Override
    public int read(long offset, byte[] into, int from, int length) throws IOException {
        return FileRanges.input(channel, offset).readNBytes(into, from, length);
    }

    @Override
    public void write(long offset, byte[] bytes, int from, int length) throws IOException {
        FileRanges.output(channel, offset).write(bytes, from, length);
    }

    @Override
    public void truncate(long size) throws IOException {
        channel.truncate(size);
    }

    @Override
    public void sync() throws IOException {
        channel.force(false);
    }

    @Override
    public void close() throws IOException {
        try {
            holder.close();
        } finally {
            OPEN.remove(path);
        }
    }
}
