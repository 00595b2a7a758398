package io.pleat.spritefs.internal.folders;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.internal.files.Disks;
import io.pleat.core.internal.files.FileVersion;
import io.pleat.core.internal.files.WriterLock;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Entry;
import io.pleat.spritefs.internal.objects.Names;
import io.pleat.spritefs.internal.transactions.Access;
import io.pleat.spritefs.internal.transactions.Environment;
import io.pleat.spritefs.internal.transactions.OpenTransaction;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a transaction's tree the same as a folder. A file that cannot be recorded is reported, and the rest goes on. */
public final class FolderRecorder {
    /** Hears of each file that is not recorded just as it is. {@code kept} says that its last version stays in the tree. */
    public interface Listener {
        void special(Path file);

        void vanished(Path file) throws IOException;

        void unreadable(Path file, IOException cause, boolean kept) throws IOException;

        void tooLarge(Path file, FormatException cause, boolean kept) throws IOException;

        void changed(Path file);
    }

    private final OpenTransaction transaction;
    private final Predicate<Path> ignored;
    private final Listener listener;

    /** All that is taken from the disk for one entry, before the tree is touched. */
    private record Found(Entry.Kind kind, Access access, Content content, List<Path> children) {}

    public FolderRecorder(OpenTransaction transaction, Predicate<Path> ignored, Listener listener) {
        this.transaction = transaction;
        this.ignored = ignored;
        this.listener = listener;
    }

    public void record(Path folder) throws IOException {
        recordAll("", entriesOf(folder));
    }

    static List<Path> entriesOf(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private void recordAll(String folder, List<Path> files) throws IOException {
        Map<String, Entry> gone = new HashMap<>();
        transaction.reader().list(folder).forEach(entry -> gone.put(entry.name(), entry));
        for (Path file : files) {
            String name = Names.of(file.getFileName());
            if (record(file, Names.join(folder, name), gone.get(name))) {
                gone.remove(name);
            }
        }
        for (String name : gone.keySet()) {
            transaction.remove(Names.join(folder, name));
        }
    }

    /** Returns whether the path stays in the tree. */
    private boolean record(Path file, String path, @Nullable Entry old) throws IOException {
        Found found;
        try {
            found = read(file, path);
        } catch (ClosedChannelException | InterruptedIOException interrupted) {
            throw interrupted;
        } catch (NoSuchFileException e) {
            listener.vanished(file);
            return false;
        } catch (FormatException e) {
            listener.tooLarge(file, e, old != null);
            return true;
        } catch (IOException e) {
            listener.unreadable(file, e, old != null);
            return true;
        }
        if (found == null) {
            return false;
        }
        boolean isFolder = found.kind == Entry.Kind.FOLDER;
        if (old != null && (old.kind() == Entry.Kind.FOLDER) != isFolder) {
            transaction.remove(path);
        }
        if (isFolder) {
            transaction.makeFolder(path, found.access);
            recordAll(path, found.children);
        } else {
            transaction.put(path, found.kind, found.access, found.content);
        }
        return true;
    }

    /** Returns null for what does not belong in a tree. */
    private @Nullable Found read(Path file, String path) throws IOException {
        BasicFileAttributes attributes;
        try {
            attributes = Disks.isPosix(file)
                    ? Files.readAttributes(file, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                    : Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        } catch (IOException e) {
            if (ignored.test(file)) {
                return null;
            }
            throw e;
        }
        if (ignored.test(file) || isWritersLock(file, attributes)) {
            return null;
        }
        if (attributes.isOther()) {
            listener.special(file);
            return null;
        }
        Names.split(path);
        if (attributes.isSymbolicLink()) {
            return new Found(
                    Entry.Kind.LINK, Access.ANYONE, Content.of(Names.of(Files.readSymbolicLink(file))), List.of());
        }
        Set<PosixFilePermission> permissions = attributes instanceof PosixFileAttributes posix
                ? posix.permissions()
                : Set.of(PosixFilePermission.OTHERS_READ);
        Access access = permissions.contains(PosixFilePermission.OTHERS_READ) ? Access.ANYONE : Access.OWNER_ONLY;
        if (attributes.isDirectory()) {
            return new Found(Entry.Kind.FOLDER, access, Content.EMPTY, entriesOf(file));
        }
        Content content = contentOf(file, attributes.size());
        if (!FileVersion.of(attributes).isCurrent(file)) {
            listener.changed(file);
        }
        return new Found(
                permissions.contains(PosixFilePermission.OWNER_EXECUTE) ? Entry.Kind.EXECUTABLE : Entry.Kind.FILE,
                access,
                content,
                List.of());
    }

    /** Reading one would drop the lock, if this process holds it. */
    private static boolean isWritersLock(Path file, BasicFileAttributes attributes) {
        return attributes.isRegularFile()
                && attributes.size() == 0
                && WriterLock.isLockFile(file.getFileName().toString());
    }

    /** The size is only a hint, since the file may be growing or shrinking. */
    private static Content contentOf(Path file, long size) throws IOException {
        requireFits(file, size);
        try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
            byte[] start = new byte[(int) size];
            int count = 0;
            // The JDK reads through a native buffer as large as what is asked for.
            for (int step = 1; step > 0; count += step) {
                step = in.readNBytes(start, count, Math.min(start.length - count, 1 << 20));
            }
            int next = in.read();
            if (next < 0) {
                return Content.wrap(count == start.length ? start : Arrays.copyOf(start, count));
            }
            byte[] rest = in.readNBytes(Environment.MAX_OBJECT_BYTES - count);
            requireFits(file, count + 1L + rest.length);
            return Content.wrap(ByteBuffer.allocate(count + 1 + rest.length)
                    .put(start, 0, count)
                    .put((byte) next)
                    .put(rest)
                    .array());
        }
    }

    private static void requireFits(Path file, long size) throws LimitException {
        if (size > Environment.MAX_OBJECT_BYTES) {
            throw new LimitException("bytes in " + Names.quote(Names.of(file)), size, Environment.MAX_OBJECT_BYTES);
        }
    }
}
