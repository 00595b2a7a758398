package io.pleat.core.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** One writer for a file. */
public final class FileLocks {
    private FileLocks() {}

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
