package io.pleat.logstream;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Time;
import io.pleat.core.internal.files.FileNames;
import io.pleat.core.internal.files.WriterLock;
import io.pleat.logstream.Element.Kind;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongConsumer;

/**
 * Logs in files: going on after a crash, reading from a segment, and following a log as it grows.
 *
 * <p>Files are used through {@link RandomAccessFile}, because a channel closes for good when a thread that logs is
 * interrupted.
 */
public final class LogstreamFiles {
    private LogstreamFiles() {}

    /**
     * Opens a log for writing, creating it if need be. A torn tail is mended so that every byte that could be read
     * before still can; then a new segment begins. The file is locked against other writers until closed, by way of a hidden
     * file beside it, and the program may read it meanwhile. If it is
     * emptied meanwhile, as log rotation may do, the next write starts it anew.
     *
     * @throws FormatException if the file is not a logstream or is damaged before its tail; it is left as it was
     */
    public static LogstreamOutputStream append(Path log, LogstreamOptions options) throws IOException {
        return append(log, options, offset -> {});
    }

    /** The same, and if the tail was torn, tells {@code onMend} the offset of the element that was mended. */
    public static LogstreamOutputStream append(Path log, LogstreamOptions options, LongConsumer onMend)
            throws IOException {
        return openForWriting(log, options, file -> TornTail.mend(file).ifPresent(onMend));
    }

    /** As {@link #append}, but whatever the file held is dropped. */
    public static LogstreamOutputStream create(Path log, LogstreamOptions options) throws IOException {
        return openForWriting(log, options, file -> file.setLength(0));
    }

    private interface Preparation {
        void apply(RandomAccessFile file) throws IOException;
    }

    private static LogstreamOutputStream openForWriting(Path log, LogstreamOptions options, Preparation preparation)
            throws IOException {
        RandomAccessFile file = FileNames.openRandomAccess(log, "rw");
        WriterLock lock = WriterLock.take(file.getChannel(), log);
        try {
            preparation.apply(file);
            file.seek(file.length());
            OutputStream out = new FileOutputStream(file.getFD()) {
                @Override
                public void close() throws IOException {
                    lock.close();
                }
            };
            return new LogstreamOutputStream(out, options, new Workspace(), file);
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /**
     * Reads a log from the segment at {@code offset} to its end.
     *
     * @throws FormatException if no segment starts there
     */
    public static LogstreamInputStream read(Path log, long offset) throws IOException {
        return new LogstreamInputStream(new FileInputStream(openAt(log, offset).getFD()), new Workspace(), offset);
    }

    /**
     * As {@link #read}, but at the end of the file a read waits for more, until the stream is closed or the thread
     * is interrupted. A half-written element is given once it is whole or mended. If the file is emptied, reading
     * starts again at its beginning.
     */
    public static LogstreamInputStream follow(Path log, long offset) throws IOException {
        return new LogstreamInputStream(new Follower(openAt(log, offset), offset, null), new Workspace(), offset);
    }

    /**
     * As {@link #follow}, but it follows the name, as {@code tail -F} does. When the file has been renamed or removed, it
     * is read to its end, and then the file that has taken its name. From offset 0, this call waits for a log that is missing.
     */
    public static LogstreamInputStream followName(Path log, long offset) throws IOException {
        while (offset == 0 && Files.notExists(log)) {
            Time.pause(Follower.POLL);
        }
        Follower.Name name = Follower.Name.of(log);
        return new LogstreamInputStream(new Follower(openAt(log, offset), offset, name), new Workspace(), offset);
    }

    private static RandomAccessFile openAt(Path log, long offset) throws IOException {
        if (offset < 0) {
            throw new IllegalArgumentException("the offset is negative: " + offset);
        }
        RandomAccessFile file = FileNames.openRandomAccess(log, "r");
        try {
            if (offset > 0 && !startsSegment(file, offset)) {
                throw new FormatException(Reason.OUT_OF_RANGE, "no segment starts here; inspect lists them", offset);
            }
            file.seek(offset);
            return file;
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    private static boolean startsSegment(RandomAccessFile file, long offset) throws IOException {
        if (offset >= file.length()) {
            return false;
        }
        file.seek(offset);
        ElementWalker walker = new ElementWalker(new FileInputStream(file.getFD()), offset);
        try {
            while (walker.next()) {
                if (walker.element.kind == Kind.RESET) {
                    return true;
                }
            }
            return false;
        } catch (FormatException e) {
            return false;
        }
    }
}
