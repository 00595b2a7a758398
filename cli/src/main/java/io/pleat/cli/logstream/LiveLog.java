package io.pleat.cli.logstream;

import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.internal.files.FileVersion;
import io.pleat.core.internal.files.Permissions;
import io.pleat.logstream.LogstreamFiles;
import io.pleat.logstream.LogstreamOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A log file that takes each write at once, and opens its name again when told that it has been rotated. */
final class LiveLog extends BulkOutputStream {
    private final Path path;
    private final LogstreamOptions options;
    private final LongConsumer onMend;
    private final Permissions permissions;
    private OutputStream log;
    private @Nullable Object identity;

    /** The file from before a rotation, which is owed the end of its last line. */
    private @Nullable OutputStream previous;

    private boolean inLine;
    private boolean closed;

    /** A file that has to be made is no more readable than {@code sources}. */
    LiveLog(Path path, boolean append, LogstreamOptions options, List<Path> sources, LongConsumer onMend)
            throws IOException {
        this.path = path;
        this.options = options;
        this.onMend = onMend;
        createIfMissing(Permissions.of(sources));
        this.log = append ? LogstreamFiles.append(path, options, onMend) : LogstreamFiles.create(path, options);
        this.identity = FileVersion.of(path).identity();
        this.permissions = Permissions.of(List.of(path));
    }

    /** Does nothing if the name still leads to the file that is open. If it fails, that file stays in use. */
    synchronized void reopen() throws IOException {
        if (closed
                || (Files.exists(path)
                        && Objects.equals(identity, FileVersion.of(path).identity()))) {
            return;
        }
        createIfMissing(permissions);
        OutputStream next = LogstreamFiles.append(path, options, onMend);
        closePrevious();
        previous = log;
        log = next;
        identity = FileVersion.of(path).identity();
        if (!inLine) {
            closePrevious();
        }
    }

    @Override
    protected synchronized void writeAll(byte[] bytes, int offset, int length) throws IOException {
        int owed = 0;
        if (previous != null) {
            owed = firstLineLength(bytes, offset, length);
            previous.write(bytes, offset, owed);
            closePrevious();
        }
        log.write(bytes, offset + owed, length - owed);
        inLine = bytes[offset + length - 1] != '\n';
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        try (OutputStream unused = log) {
            closePrevious();
        }
    }

    private void createIfMissing(Permissions allowed) throws IOException {
        try {
            allowed.createFile(path);
        } catch (FileAlreadyExistsException e) {
            // It keeps the permissions that its owner gave it.
        }
    }

    private void closePrevious() throws IOException {
        try (OutputStream unused = previous) {
            previous = null;
        }
    }

    /** 0 if no line ends here: the old file is not kept waiting for one. */
    private static int firstLineLength(byte[] bytes, int offset, int length) {
        for (int i = 0; i < length; i++) {
            if (bytes[offset + i] == '\n') {
                return i + 1;
            }
        }
        return 0;
    }
}
