package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A tree to read: as of a commit, as of an LSN, or as a transaction has it now. The empty path is its root. */
public final class View {
    private final Store store;
    private final Node root;

    View(Store store, Node root) {
        this.store = store;
        this.root = root;
    }

    public Optional<Entry> find(String path) throws IOException {
        return store.guarded(() -> Optional.ofNullable(store.objects.find(root, path))
                .map(node -> new Entry(path.substring(path.lastIndexOf('/') + 1), node.kind, node.hash)));
    }

    /** A folder's entries, by name. */
    public List<Entry> list(String path) throws IOException {
        return store.guarded(() -> store.objects.children(node(path, true)).entrySet().stream()
                .map(child -> new Entry(child.getKey(), child.getValue().kind, child.getValue().hash))
                .toList());
    }

    /** A file's content, or a link's target. */
    public Content read(String path) throws IOException {
        return store.guarded(() -> new Content(store.objects.read(node(path, false))));
    }

    private Node node(String path, boolean folder) throws IOException {
        Node node = store.objects.find(root, path);
        if (node == null || node.isFolder() != folder) {
            throw new FormatException(
                    Reason.NOT_FOUND, "there is no " + (folder ? "folder " : "file ") + Names.quote(path));
        }
        return node;
    }
}
