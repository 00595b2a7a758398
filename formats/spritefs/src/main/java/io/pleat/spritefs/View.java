package io.pleat.spritefs;

import io.pleat.spritefs.internal.transactions.TreeReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A tree to read: as of a commit, as of an LSN, or as a transaction has it now. The empty path is its root. */
public final class View {
    final TreeReader tree;

    View(TreeReader tree) {
        this.tree = tree;
    }

    public Optional<Entry> find(String path) throws IOException {
        return tree.find(path);
    }

    /** A folder's entries, by name. */
    public List<Entry> list(String path) throws IOException {
        return tree.list(path);
    }

    /** A file's content, or a link's target. */
    public Content read(String path) throws IOException {
        return tree.read(path);
    }
}
