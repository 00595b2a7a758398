package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.spritefs.internal.folders.Checkout;
import io.pleat.spritefs.internal.folders.FolderRecorder;
import io.pleat.spritefs.internal.objects.Names;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Between folders on disk and trees in a repository. Links are never followed. Of a file's permissions, a tree keeps
 * whether its owner may run it and whether other users may read it.
 */
public final class Folders {
    /**
     * A file or folder that was not recorded just as it is.
     *
     * @param file where it is on disk
     * @param kind what happened
     * @param message the same for a person, without the file's name
     */
    public record Notice(Path file, Kind kind, String message) {
        /** Later releases may add more. */
        public enum Kind {
            /** A socket, pipe or device. */
            SPECIAL,
            /** It was listed, and gone before it could be read. */
            VANISHED,
            /** If the tree has an earlier version, that stays. */
            UNREADABLE,
            /** It or its path is past a limit. If the tree has an earlier version, that stays. */
            TOO_LARGE,
            /** It was recorded, but was written to meanwhile, so the copy may mix two versions. */
            CHANGED
        }

        public boolean isLeftOut() {
            return kind != Kind.CHANGED;
        }
    }

    private Folders() {}

    /**
     * Makes a transaction's tree the same as a folder, as far as that can be read.
     *
     * @param leftOut says which paths to leave out with no notice; it is asked about each
     * @return what the caller should tell its user
     */
    public static List<Notice> record(Path folder, Transaction transaction, Predicate<Path> leftOut)
            throws IOException {
        Notices notices = new Notices();
        new FolderRecorder(transaction.open, leftOut, notices).record(folder);
        return List.copyOf(notices.all);
    }

    /**
     * Makes a transaction's tree the same as a folder, and fails at the first file that cannot be read.
     *
     * @param leftOut says which paths to leave out; it is asked about each
     * @param special hears of each socket, pipe or device, which are left out too
     */
    public static void record(Path folder, Transaction transaction, Predicate<Path> leftOut, Consumer<Path> special)
            throws IOException {
        new FolderRecorder(transaction.open, leftOut, new Strict(special)).record(folder);
    }

    /** Writes a tree into a folder that is empty or missing. After a failure the folder is as it was. */
    public static void checkOut(View view, Path folder) throws IOException {
        Checkout.write(view.tree, folder);
    }

    /**
     * The path under which a file is recorded, given its path from the recorded folder. A byte that is not part of any
     * UTF-8 is spelled as the character NUL and two hexadecimal digits.
     */
    public static String pathOf(Path relative) {
        return Names.of(relative);
    }

    private static final class Notices implements FolderRecorder.Listener {
        final List<Notice> all = new ArrayList<>();

        @Override
        public void special(Path file) {
            leftOut(file, Notice.Kind.SPECIAL, "it is a pipe, socket or device", false);
        }

        @Override
        public void vanished(Path file) {
            leftOut(file, Notice.Kind.VANISHED, "it vanished before it could be read", false);
        }

        @Override
        public void unreadable(Path file, IOException cause, boolean kept) {
            String why = cause instanceof AccessDeniedException
                    ? "permission denied"
                    : cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
            leftOut(file, Notice.Kind.UNREADABLE, "it cannot be read" + (why == null ? "" : " (" + why + ")"), kept);
        }

        @Override
        public void tooLarge(Path file, FormatException cause, boolean kept) {
            String why = cause instanceof LimitException limit
                    ? "it has " + limit.needed() + " bytes, and a file may have " + limit.allowed()
                    : "its path is too long or too deep";
            leftOut(file, Notice.Kind.TOO_LARGE, why, kept);
        }

        @Override
        public void changed(Path file) {
            all.add(new Notice(file, Notice.Kind.CHANGED, "it changed while it was read"));
        }

        private void leftOut(Path file, Notice.Kind kind, String why, boolean kept) {
            all.add(new Notice(
                    file, kind, "left out, since " + why + (kept ? "; its last recorded version is kept" : "")));
        }
    }

    private record Strict(Consumer<Path> onSpecial) implements FolderRecorder.Listener {
        @Override
        public void special(Path file) {
            onSpecial.accept(file);
        }

        @Override
        public void vanished(Path file) throws IOException {
            throw new NoSuchFileException(file.toString());
        }

        @Override
        public void unreadable(Path file, IOException cause, boolean kept) throws IOException {
            throw cause;
        }

        @Override
        public void tooLarge(Path file, FormatException cause, boolean kept) throws IOException {
            throw cause;
        }

        @Override
        public void changed(Path file) {}
    }
}
