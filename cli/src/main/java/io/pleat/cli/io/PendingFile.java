package io.pleat.cli.io;

import io.pleat.core.internal.Disks;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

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
    private final FileOutputStream stream;

    PendingFile(Path target, boolean replace, List<String> inputs) throws IOException {
        this.target = target;
        this.replace = replace;
        this.hidden = target.resolveSibling(
                ".pleat-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        synchronized (UNFINISHED) {
            if (exiting) {
                throw new InterruptedIOException("interrupted");
            }
            create(hidden, inputs);
            UNFINISHED.add(hidden);
            this.stream = new FileOutputStream(hidden.toFile());
        }
    }

    OutputStream stream() {
        return stream;
    }

    void commit() throws IOException {
        boolean replacing = replace && Files.exists(target);
        if (replacing) {
            // Otherwise a power cut could take both the old content and the new.
            stream.getFD().sync();
        }
        stream.close();
        if (replacing) {
            Files.move(hidden, target, StandardCopyOption.ATOMIC_MOVE);
        } else if (replace) {
            Files.move(hidden, target, StandardCopyOption.REPLACE_EXISTING);
        } else {
            Files.move(hidden, target);
        }
    }

    void discard() throws IOException {
        try {
            stream.close();
        } finally {
            synchronized (UNFINISHED) {
                Files.deleteIfExists(hidden);
                UNFINISHED.remove(hidden);
            }
        }
    }

    /** A private log must not become readable to all by being compressed. */
    private static void create(Path file, List<String> inputs) throws IOException {
        if (!Disks.isPosix(file)) {
            Files.createFile(file);
            return;
        }
        Set<PosixFilePermission> allowed = new HashSet<>(PosixFilePermissions.fromString("rw-rw-rw-"));
        for (String input : inputs) {
            if (Input.isFile(input)) {
                allowed.retainAll(Files.getPosixFilePermissions(Path.of(input)));
            }
        }
        allowed.addAll(PosixFilePermissions.fromString("rw-------"));
        Files.createFile(file, PosixFilePermissions.asFileAttribute(allowed));
    }

    private static void removeUnfinished() {
        synchronized (UNFINISHED) {
            exiting = true;
            UNFINISHED.forEach(file -> file.toFile().delete());
        }
    }
}
