package io.pleat.savestream;

import static java.util.Objects.requireNonNull;

import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.compression.SeekTable;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.core.internal.files.Disks;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.core.internal.files.Permissions;
import io.pleat.savestream.internal.frames.PendingFrames;
import io.pleat.savestream.internal.states.Frame;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/**
 * Adds frames to a file so that a crash leaves all of them or none. Each step is synced before the next:
 *
 * <ol>
 *   <li>a mark that tells readers to stop goes at the end,
 *   <li>the frames go behind it,
 *   <li>one byte clears the mark, which commits them,
 *   <li>the count at the start is raised. Pleat reads past a count that is too low.
 * </ol>
 */
final class FileAppend implements SavestreamWriter.Destination {
    private final AppendTarget target;
    private final Path path;
    private final FileChannel file;
    private final Closeable lock;

    /** Closing {@code lock} closes {@code file}. */
    FileAppend(AppendTarget target, Path path, FileChannel file, Closeable lock) {
        this.lock = lock;
        this.target = target;
        this.path = path;
        this.file = file;
    }

    @Override
    public void commit(PendingFrames body) throws IOException {
        Optional<byte[]> head = target.headFor(target.count() + body.count());
        if (head.isEmpty()) {
            replace(body);
            return;
        }
        long end = target.end();
        file.truncate(end);
        if (body.isWrapped()) {
            addWrapped(body, end);
        } else if (body.count() > 0) {
            InputStream frames = body.open();
            byte first = (byte) frames.read();
            addBehind(new byte[] {Frame.PENDING}, first, end, frames, new byte[0]);
        }
        write(0, head.get());
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private void addWrapped(PendingFrames body, long end) throws IOException {
        byte[] mark = ZstdFrames.pendingMark();
        SeekTable table = target.zstdFrames();
        byte[] oldTable = table.toBytes();
        table.add(mark.length, 0);
        table.addAll(body.table());
        InputStream added = new SequenceInputStream(body.open(), new ByteArrayInputStream(table.toBytes()));
        addBehind(mark, (byte) 0, end, added, oldTable);
    }

    /**
     * Writes a mark and the bytes behind it, then changes the mark's last byte to {@code cleared}. If that fails, the
     * file gets back its old tail.
     */
    private void addBehind(byte[] mark, byte cleared, long end, InputStream bytes, byte[] oldTail) throws IOException {
        try {
            write(end, mark);
            Inputs.copy(bytes, FileRanges.output(file, end + mark.length), Long.MAX_VALUE);
            file.force(true);
        } catch (IOException e) {
            // Most likely the disk is full. Other programs do not know the mark, so it should not stay.
            try {
                file.truncate(end);
                write(end, oldTail);
            } catch (IOException also) {
                e.addSuppressed(also);
            }
            throw e;
        }
        write(end + mark.length - 1, new byte[] {cleared});
    }

    private void write(long offset, byte[] bytes) throws IOException {
        FileRanges.output(file, offset).write(bytes);
        file.force(true);
    }

    private void replace(PendingFrames body) throws IOException {
        Path folder = requireNonNull(path.getParent());
        Path copy = Files.createTempFile(folder, ".pleat-", ".part");
        try {
            try (FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
                target.rewrite(body, FileRanges.output(out, 0));
                out.force(true);
            }
            if (Disks.isPosix(path)) {
                Permissions.copy(path, copy);
            }
            Files.move(copy, path, StandardCopyOption.ATOMIC_MOVE);
            Disks.syncFolder(folder);
        } finally {
            Files.deleteIfExists(copy);
        }
    }
}
