package io.pleat.spritefs.internal.objects;

import io.pleat.core.FormatException;
import io.pleat.spritefs.Entry;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.internal.text.Hunks;
import io.pleat.spritefs.internal.text.Text;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** A file, link or folder in one view of a tree. What it holds is loaded when first needed. */
public final class Node {
    public final Entry.Kind kind;

    /** An object's address, or an edited file's version; zero for a folder with changes. */
    public Hash hash;

    /** For an edited file, its last delta. */
    public long lsn;

    @Nullable
    public NavigableMap<String, Node> children;

    @Nullable
    public Text text;

    /** Whether its hash is a version, and not yet that of its content. */
    public boolean edited;

    /** How many deltas it takes to rebuild it. */
    public long chainLength;

    /** Its edits since the transaction began. Null if it has none, or has also been written or moved. */
    @Nullable
    public Hunks hunks;

    /** Whether this transaction has put it in its place. */
    public boolean placed;

    public Node(Entry.Kind kind, Hash hash) {
        this.kind = kind;
        this.hash = hash;
    }

    /** A node as a tree lists it. */
    public static Node ofMode(int mode, Hash hash) throws FormatException {
        for (Entry.Kind kind : Entry.Kind.values()) {
            if (modeOf(kind) == mode) {
                return new Node(kind, hash);
            }
        }
        throw new FormatException(
                FormatException.Reason.CORRUPT, "a tree has the unknown mode " + Integer.toOctalString(mode));
    }

    public static Node folder(Hash hash) {
        return new Node(Entry.Kind.FOLDER, hash);
    }

    /** Its POSIX-like mode in the log. */
    public int mode() {
        return modeOf(kind);
    }

    public boolean isFolder() {
        return kind == Entry.Kind.FOLDER;
    }

    public boolean isChangedFolder() {
        return hash.equals(Hash.ZERO);
    }

    public static boolean same(@Nullable Node a, @Nullable Node b) {
        return (a == null || b == null) ? a == b : a.kind == b.kind && !a.isChangedFolder() && a.hash.equals(b.hash);
    }

    private static int modeOf(Entry.Kind kind) {
        return switch (kind) {
            case FOLDER -> 0040000;
            case FILE -> 0100644;
            case EXECUTABLE -> 0100755;
            case LINK -> 0120000;
        };
    }
}
