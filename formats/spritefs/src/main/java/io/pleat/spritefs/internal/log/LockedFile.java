package io.pleat.spritefs.internal.log;

import static java.util.Objects.requireNonNull;

import io.pleat.core.internal.Disks;
import io.pleat.core.internal.FileLocks;
import io.pleat.core.internal.FileRanges;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A locked file. Interrupting a thread that uses it closes it, and so fails its stream, which loses nothing. */
public record LockedFile(FileChannel channel, Path path) implements Disk.File {
    /** Closing any descriptor of a file drops the process's lock on it, so a second one must not even be opened. */
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    public static LockedFile open(Path given) throws IOException {
        Path folder = requireNonNull(given.toAbsolutePath().getParent());
        createFolders(folder);
        Path path = folder.toRealPath().resolve(given.getFileName());
        if (!OPEN.add(path)) {
            throw new FileSystemException(given.toString(), null, "another writer has it open");
        }
        try {
            if (Files.notExists(path)) {
                Files.createFile(path, ownerOnly(path, "rw-------"));
                Disks.syncFolder(folder);
            }
            return new LockedFile(FileLocks.openLocked(path), path);
        } catch (IOException e) {
            OPEN.remove(path);
            throw e;
        }
    }

    /** Opens a file that exists, with no lock. Not one that this process is writing, whose lock that would drop. */
    public static LockedFile openToRead(Path given) throws IOException {
        Path path = given.toRealPath();
        if (!OPEN.add(path)) {
            throw new FileSystemException(given.toString(), null, "a writer has it open");
        }
        try {
            return new LockedFile(FileChannel.open(path), path);
        } catch (IOException e) {
            OPEN.remove(path);
            throw e;
        }
    }

    public static void createFolders(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createFolders(requireNonNull(folder.getParent()));
            Files.createDirectories(folder, ownerOnly(folder, "rwx------"));
            Disks.syncFolder(folder.getParent());
        }
    }

    /** A stream holds files whose own permissions it does not know. */
    private static FileAttribute<?>[] ownerOnly(Path path, String permissions) {
        return Disks.isPosix(path)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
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
            channel.close();
        } finally {
            OPEN.remove(path);
        }
    }
}
