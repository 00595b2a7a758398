package io.pleat.logstream;

import io.pleat.core.FormatException;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Time;
import io.pleat.core.internal.files.FileNames;
import io.pleat.core.internal.files.FileVersion;
import io.pleat.logstream.Element.Kind;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a growing log, in whole elements only. A torn element is read afresh each time, because a writer that
 * reopens the log after a crash will rewrite its header.
 */
final class Follower extends BulkInputStream {
    static final Duration POLL = Duration.ofMillis(50);
    private static final int REMEMBERED_BYTES = 256;

    private final byte[] headers = new byte[64 << 10];
    private volatile RandomAccessFile file;
    private @Nullable Name name;
    private Element element = new Element();
    private byte[] lastGiven = new byte[0];
    private long position;

    /** Where the elements that are known to be whole end. */
    private long wholeEnd;

    private volatile boolean closed;

    /** A path, and the identity of the file that had it. */
    record Name(Path path, @Nullable Object file) {
        static Name of(Path path) throws IOException {
            return new Name(path, FileVersion.of(path).identity());
        }

        /** A new file that is still empty does not count: its writer may not have left the old one yet. */
        boolean hasMovedOn() throws IOException {
            try {
                FileVersion now = FileVersion.of(path);
                return now.size() > 0 && !Objects.equals(now.identity(), file);
            } catch (NoSuchFileException notYet) {
                return false;
            }
        }
    }

    /** With a {@code name}, it goes on to whichever file takes that name. */
    Follower(RandomAccessFile file, long offset, @Nullable Name name) {
        this.name = name;
        this.file = file;
        this.position = offset;
        this.wholeEnd = offset;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        while (!closed) {
            // Asked first, so that the old file is searched once more after its writer has left it.
            Name movedOn = position == wholeEnd && name != null && name.hasMovedOn() ? name : null;
            if (position == wholeEnd) {
                findWholeElements();
            }
            if (position < wholeEnd) {
                file.seek(position);
                int count = file.read(bytes, offset, (int) Math.min(length, wholeEnd - position));
                if (count < 0) {
                    throw Element.torn(position);
                }
                position += count;
                byte[] earlier = lastGiven;
                int fresh = Math.min(count, REMEMBERED_BYTES);
                int old = Math.min(earlier.length, REMEMBERED_BYTES - fresh);
                lastGiven = ByteBuffer.allocate(old + fresh)
                        .put(earlier, earlier.length - old, old)
                        .put(bytes, offset + count - fresh, fresh)
                        .array();
                return count;
            }
            if (movedOn == null || !switchTo(movedOn.path)) {
                Time.pause(POLL);
            }
        }
        return -1;
    }

    private void findWholeElements() throws IOException {
        // The size is taken first: if it counts bytes written after a mend, the header read next is the mended one.
        long size = file.length();
        if (size < position || !stillHolds(lastGiven)) {
            startOver();
        }
        file.seek(position);
        int limit = file.read(headers, 0, (int) Math.min(headers.length, size - position));
        try {
            while (wholeEnd - position < limit) {
                int header = element.parse(headers, (int) (wholeEnd - position), limit, wholeEnd);
                long end = wholeEnd + header + (element.kind == Kind.LITERAL ? element.length : 0);
                if (header == 0 || end > size) {
                    return;
                }
                wholeEnd = end;
            }
        } catch (FormatException e) {
            // What precedes the fault goes out first; the next search meets it again.
            if (wholeEnd == position) {
                throw e;
            }
        }
    }

    private synchronized boolean switchTo(Path path) throws IOException {
        if (closed) {
            return false;
        }
        RandomAccessFile old = file;
        try {
            Name next = Name.of(path);
            file = FileNames.openRandomAccess(path, "r");
            name = next;
        } catch (NoSuchFileException | FileNotFoundException e) {
            if (Files.exists(path)) {
                throw e;
            }
            return false;
        }
        old.close();
        startOver();
        return true;
    }

    private void startOver() {
        lastGiven = new byte[0];
        position = 0;
        wholeEnd = 0;
        element = new Element();
    }

    /** Whether these bytes still come before the position. A file may have been emptied and have grown again. */
    private boolean stillHolds(byte[] given) throws IOException {
        byte[] now = new byte[given.length];
        file.seek(position - given.length);
        file.read(now);
        return Arrays.equals(now, given);
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        file.close();
    }
}
