package io.pleat.core.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** One writer for a file. */
public final class FileLocks {
    private FileLocks() {}

    /** Opens a file to read and write, and locks it. Fails if its holder replaced it in the meantime. */
    public static FileChannel openLocked(Path path) throws IOException {
        Object before = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
        FileChannel file = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
        try {
            lock(file, path);
            if (!Objects.equals(
                    before,
                    Files.readAttributes(path, BasicFileAttributes.class).fileKey())) {
                throw new FileSystemException(path.toString(), null, "another writer has just replaced it");
            }
            return file;
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    /** Locks an open file until it is closed, or fails at once. */
    public static void lock(FileChannel file, Path name) throws IOException {
        boolean locked;
        try {
            locked = file.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            locked = false;
        }
        if (!locked) {
            throw new FileSystemException(name.toString(), null, "another writer has it open");
        }
    }
}
