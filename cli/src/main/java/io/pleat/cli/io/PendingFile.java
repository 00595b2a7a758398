package io.pleat.cli.io;

import static java.util.Objects.requireNonNull;

import io.pleat.core.internal.files.Disks;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.core.internal.files.Permissions;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A file under a hidden name beside its target. It is removed unless committed, also on Ctrl-C. */
final class PendingFile {
    /** Guards itself and {@link #exiting}. */
    private static final Set<Path> UNFINISHED = new HashSet<>();

    private static boolean exiting;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(PendingFile::removeUnfinished));
    }

    private final Path target;
    private final Path hidden;
    private final boolean replace;
    private final FileChannel file;
    private final @Nullable FileTime modified;
    private boolean sync;

    PendingFile(Path target, boolean replace, List<String> inputs) throws IOException {
        this.target = target;
        this.replace = replace;
        this.modified = latestTime(inputs);
        this.hidden = target.resolveSibling(
                ".pleat-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        synchronized (UNFINISHED) {
            if (exiting) {
                throw new InterruptedIOException("interrupted");
            }
            UNFINISHED.add(hidden);
            Permissions.of(Input.filesBehind(inputs)).createFile(hidden);
            this.file = FileChannel.open(hidden, StandardOpenOption.WRITE);
        }
    }

    /** Not a {@code FileOutputStream}, which allocates and frees native memory for each large write. */
    OutputStream stream() {
        return FileRanges.output(file, 0);
    }

    void syncOnCommit() {
        sync = true;
    }

    void commit() throws IOException {
        if (modified != null) {
            keepTime(modified);
        }
        boolean replacing = replace && Files.exists(target);
        if (replacing || sync) {
            // Otherwise a power cut could take both the old content and the new.
            file.force(true);
        }
        file.close();
        if (replacing) {
            Files.move(hidden, target, StandardCopyOption.ATOMIC_MOVE);
        } else if (replace) {
            Files.move(hidden, target, StandardCopyOption.REPLACE_EXISTING);
        } else {
            Files.move(hidden, target);
        }
        if (sync) {
            Disks.syncFolder(requireNonNull(target.toAbsolutePath().getParent()));
        }
    }

    void discard() throws IOException {
        try {
            file.close();
        } finally {
            synchronized (UNFINISHED) {
                Files.deleteIfExists(hidden);
                UNFINISHED.remove(hidden);
            }
        }
    }

    /** Null unless all inputs are files. */
    private static @Nullable FileTime latestTime(List<String> inputs) throws IOException {
        FileTime latest = null;
        for (String input : inputs) {
            if (!Input.isFile(input)) {
                return null;
            }
            FileTime time = Files.getLastModifiedTime(Input.path(input));
            latest = latest == null || time.compareTo(latest) > 0 ? time : latest;
        }
        return latest;
    }

    private void keepTime(FileTime time) {
        try {
            Files.setLastModifiedTime(hidden, time);
        } catch (IOException e) {
            // Some network and object file systems keep no times. The bytes matter more.
        }
    }

    private static void removeUnfinished() {
        synchronized (UNFINISHED) {
            exiting = true;
            for (Path unfinished : UNFINISHED) {
                try {
                    Files.deleteIfExists(unfinished);
                } catch (IOException e) {
                    // There is nobody left to tell.
                }
            }
        }
    }
}
