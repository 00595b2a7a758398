package io.pleat.spritefs;

import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** A file, link or folder in one view of a tree. What it holds is loaded when first needed. */
final class Node {
    final Entry.Kind kind;

    /** An object's address, or an edited file's version; zero for a folder with changes. */
    Hash hash;

    /** For an edited file, its last delta. */
    long lsn;

    @Nullable
    NavigableMap<String, Node> children;

    @Nullable
    Text text;

    /** Whether its hash is a version, and not yet that of its content. */
    boolean edited;

    /** How many deltas it takes to rebuild it. */
    long chainLength;

    /** Its edits since the transaction began. Null if it has none, or has also been written or moved. */
    @Nullable
    Hunks hunks;

    /** Whether this transaction has put it in its place. */
    boolean placed;

    Node(Entry.Kind kind, Hash hash) {
        this.kind = kind;
        this.hash = hash;
    }

    static Node folder(Hash hash) {
        return new Node(Entry.Kind.FOLDER, hash);
    }

    boolean isFolder() {
        return kind == Entry.Kind.FOLDER;
    }

    boolean isChangedFolder() {
        return hash.equals(Hash.ZERO);
    }

    static boolean same(@Nullable Node a, @Nullable Node b) {
        return (a == null || b == null) ? a == b : a.kind == b.kind && !a.isChangedFolder() && a.hash.equals(b.hash);
    }
}
