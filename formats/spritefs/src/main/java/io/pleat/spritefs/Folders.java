package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.internal.Disks;
import io.pleat.spritefs.internal.objects.Names;
import io.pleat.spritefs.internal.transactions.TreeChanges;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.channels.ClosedChannelException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Between folders on disk and trees in a repository. Links are never followed. */
public final class Folders {
    private Folders() {}

    /**
     * Makes a transaction's tree the same as a folder.
     *
     * @param leftOut says which paths to leave out; it is asked about each
     * @param special hears of each socket, pipe or device, which are left out too
     */
    public static void record(Path folder, Transaction transaction, Predicate<Path> leftOut, Consumer<Path> special)
            throws IOException {
        record(folder, "", transaction, leftOut, special);
    }

    /** Writes a tree into a folder that is empty or missing. After a failure the folder is as it was. */
    public static void checkOut(View view, Path folder) throws IOException {
        Deque<Path> made = new ArrayDeque<>();
        try {
            if (Files.notExists(folder)) {
                made.push(Files.createDirectories(folder));
            } else if (!entriesOf(folder).isEmpty()) {
                throw new FileSystemException(folder.toString(), null, "is not empty");
            }
            checkOut(view, "", folder, made);
        } catch (IOException | RuntimeException e) {
            for (Path path : made) {
                Files.deleteIfExists(path);
            }
            throw e;
        }
    }

    private static void record(
            Path folder, String path, Transaction transaction, Predicate<Path> leftOut, Consumer<Path> special)
            throws IOException {
        Map<String, Entry> before = new HashMap<>();
        transaction.view().list(path).forEach(entry -> before.put(entry.name(), entry));
        for (Path file : entriesOf(folder)) {
            BasicFileAttributes attributes =
                    Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            if (attributes.isOther()) {
                special.accept(file);
            } else if (!leftOut.test(file)) {
                String name = textOf(file.getFileName(), file);
                String child = Names.join(path, name);
                Entry old = before.remove(name);
                if (old != null && (old.kind() == Entry.Kind.FOLDER) != attributes.isDirectory()) {
                    transaction.remove(child);
                }
                if (attributes.isDirectory()) {
                    transaction.makeFolder(child);
                    record(file, child, transaction, leftOut, special);
                } else if (attributes.isSymbolicLink()) {
                    transaction.link(child, textOf(Files.readSymbolicLink(file), file));
                } else {
                    transaction.write(child, contentOf(file, attributes.size()), isExecutable(file));
                }
            }
        }
        for (String gone : before.keySet()) {
            transaction.remove(Names.join(path, gone));
        }
    }

    /**
     * Every entry is made new, so none can be written through a link or over another that the system spells the same.
     */
    private static void checkOut(View view, String path, Path folder, Deque<Path> made) throws IOException {
        for (Entry entry : view.list(path)) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted");
            }
            Path file = folder.resolve(entry.name());
            if (!folder.equals(file.getParent()) && !folder.toString().isEmpty()) {
                throw new FormatException(
                        Reason.UNSUPPORTED, Names.quote(entry.name()) + " is not one name on this system");
            }
            String child = Names.join(path, entry.name());
            switch (entry.kind()) {
                case FOLDER -> {
                    made.push(Files.createDirectory(file));
                    checkOut(view, child, file, made);
                }
                case LINK ->
                    made.push(createLink(file, new String(view.read(child).toBytes(), UTF_8)));
                default -> {
                    made.push(createFile(file, entry.kind() == Entry.Kind.EXECUTABLE));
                    fill(file, view.read(child));
                }
            }
        }
    }

    private static void fill(Path file, Content content) throws IOException {
        try (OutputStream out = Files.newOutputStream(file, LinkOption.NOFOLLOW_LINKS, StandardOpenOption.WRITE)) {
            content.writeTo(out);
        } catch (FileSystemException | ClosedChannelException named) {
            throw named;
        } catch (IOException e) {
            throw new FileSystemException(file.toString(), null, e.getMessage());
        }
    }

    private static Path createFile(Path file, boolean executable) throws IOException {
        return executable && Disks.isPosix(file)
                ? Files.createFile(file, PosixFilePermissions.asFileAttribute(EnumSet.allOf(PosixFilePermission.class)))
                : Files.createFile(file);
    }

    /** Java would drop a doubled or trailing slash from the target, so such a link is left to the system's own tool. */
    private static Path createLink(Path file, String target) throws IOException {
        if (target.isEmpty() || target.indexOf(0) >= 0) {
            throw new FormatException(Reason.UNSUPPORTED, "no link can have the target " + Names.quote(target));
        }
        if (Path.of(target).toString().equals(target)) {
            return Files.createSymbolicLink(file, Path.of(target));
        }
        // Were there a folder of this name, ln would put the link inside it.
        Files.delete(Files.createFile(file));
        Process ln = new ProcessBuilder("ln", "-s", "--", target, file.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        if (ln.onExit().join().exitValue() != 0) {
            throw new FileSystemException(file.toString(), null, "cannot make the link");
        }
        return file;
    }

    private static Content contentOf(Path file, long size) throws IOException {
        if (size > TreeChanges.MAX_FILE_BYTES) {
            throw new LimitException("bytes in " + Names.quote(file.toString()), size, TreeChanges.MAX_FILE_BYTES);
        }
        return Content.wrap(Files.readAllBytes(file));
    }

    private static boolean isExecutable(Path file) throws IOException {
        return Disks.isPosix(file) && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE);
    }

    /** Bytes that are not text come as replacement characters, and would not come back. */
    private static String textOf(Path name, Path file) throws IOException {
        String text = name.toString();
        try {
            if (text.indexOf(0xfffd) < 0 || Path.of(text).equals(name)) {
                return text;
            }
        } catch (InvalidPathException e) {
            // The same error as for any other name that does not survive.
        }
        throw new FileSystemException(file.toString(), null, "its name or target is not UTF-8 text");
    }

    private static List<Path> entriesOf(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }
}
