package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.spritefs.internal.log.Disk;
import io.pleat.spritefs.internal.log.FileLog;
import io.pleat.spritefs.internal.log.StreamFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record stream in a file, or in several mirrors, that one writer holds by a lock. An append returns only once it is
 * on disk, and appends from several threads share a sync. A body is compressed where that is smaller, and encrypted if
 * there is a key.
 *
 * <p>After a write or a sync has failed, everything fails until the stream is opened again. Thread-safe.
 */
public final class DurableStream implements Closeable {
    private final FileLog log;

    DurableStream(
            Disk disk, List<Path> files, StreamKind kind, @Nullable Key key, boolean trustIndex, Workspace workspace)
            throws IOException {
        this(new FileLog(disk, files, kind, Key.unwrap(key), trustIndex, workspace));
    }

    private DurableStream(FileLog log) {
        this.log = log;
    }

    /**
     * Opens a stream, creating it if need be, and checks all of it. A torn tail is cut and kept aside. Mirrors that
     * lack a batch get it from one that has it.
     *
     * @param files the stream's file, or each of its mirrors
     * @throws FormatException with {@link Reason#DATA_LOSS} and the offset, if a batch before the tail is sound in no
     *     copy
     */
    public static DurableStream open(List<Path> files, StreamKind kind, @Nullable Key key, Workspace workspace)
            throws IOException {
        return new DurableStream(Disk.REAL, files, kind, key, false, workspace);
    }

    /**
     * Opens a folder's stream of one kind, creating it if need be, in a time that does not grow with the stream. Only its
     * end is checked now, and each other part when it is read.
     *
     * @param mirrors three folders for a new history's mirrors, or none to keep them inside. The folder remembers them.
     */
    public static DurableStream openIn(
            Path folder, List<Path> mirrors, StreamKind kind, @Nullable Key key, Workspace workspace)
            throws IOException {
        return new DurableStream(new StreamFolder(folder, mirrors).open(kind, Key.unwrap(key), workspace));
    }

    /** Whether {@link #openIn} would find a stream, and not create one. */
    public static boolean existsIn(Path folder, List<Path> mirrors, StreamKind kind) throws IOException {
        return new StreamFolder(folder, mirrors).has(kind);
    }

    /** Makes a folder remember these mirrors, if they hold its history and it knows of no others. */
    public static void noteMirrors(Path folder, List<Path> mirrors) throws IOException {
        new StreamFolder(folder, mirrors).noteMirrors();
    }

    /** The files in which opening kept what it cut. */
    public List<Path> tornTails() {
        return log.tornTails();
    }

    /** The mirrors to which opening copied batches. A crash can cause that, and so can a failing disk. */
    public List<Path> mendedMirrors() {
        return log.mendedMirrors();
    }

    /** Appends one record that follows the last, stamped now. Returns its LSN. */
    public long append(Body body) throws IOException {
        long lsn = log.appendNext(body);
        log.sync(lsn);
        return lsn;
    }

    /** Appends records one after another: all, or if one is refused or a crash comes, none. Returns the last LSN. */
    public long append(List<SpriteRecord> records) throws IOException {
        long lsn = log.append(records);
        log.sync(lsn);
        return lsn;
    }

    /**
     * Trains a dictionary for a record type, which its later records use. With no samples, the stream's latest records
     * of that type are taken. Returns the dictionary's size, or 0 if there was too little to learn from.
     */
    public int train(int recordType, List<Body> samples) throws IOException {
        return log.train(recordType, samples);
    }

    /** The LSN of the last record that is on disk; 0 if there is none. */
    public long lastLsn() throws IOException {
        return log.durableLsn();
    }

    /** Reads a record. Reading neighbours in turn, forward or backward, is cheap. */
    public SpriteRecord read(long lsn) throws IOException {
        log.requireDurable(lsn);
        return log.read(lsn);
    }

    /** Waits up to {@code timeout} for a record to be on disk. Returns whether it is. */
    public boolean await(long lsn, Duration timeout) throws IOException {
        return log.await(lsn, timeout);
    }

    /** Whether it has failed or been closed. */
    public boolean isBroken() {
        return log.isBroken();
    }

    @Override
    public void close() throws IOException {
        log.close();
    }
}
