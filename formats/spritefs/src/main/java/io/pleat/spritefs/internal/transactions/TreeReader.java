package io.pleat.spritefs.internal.transactions;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Entry;
import io.pleat.spritefs.internal.objects.Names;
import io.pleat.spritefs.internal.objects.Node;
import io.pleat.spritefs.internal.objects.ObjectDatabase;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Reads one tree, under the repository's lock. */
public final class TreeReader {
    private final RepositoryLock lock;
    private final ObjectDatabase objects;
    private final Node root;

    public TreeReader(RepositoryLock lock, ObjectDatabase objects, Node root) {
        this.lock = lock;
        this.objects = objects;
        this.root = root;
    }

    public Optional<Entry> find(String path) throws IOException {
        return lock.locked(() -> Optional.ofNullable(objects.find(root, path))
                .map(node -> new Entry(path.substring(path.lastIndexOf('/') + 1), node.kind, node.hash)));
    }

    /** A folder's entries, by name. */
    public List<Entry> list(String path) throws IOException {
        return lock.locked(() -> objects.children(node(path, true)).entrySet().stream()
                .map(child -> new Entry(child.getKey(), child.getValue().kind, child.getValue().hash))
                .toList());
    }

    /** A file's content, or a link's target. */
    public Content read(String path) throws IOException {
        return lock.locked(() -> objects.read(node(path, false)));
    }

    public boolean isOwnerOnly(String path) throws IOException {
        return lock.locked(() -> {
            Node node = objects.find(root, path);
            return node != null && node.ownerOnly;
        });
    }

    private Node node(String path, boolean folder) throws IOException {
        Node node = objects.find(root, path);
        if (node == null || node.isFolder() != folder) {
            throw new FormatException(
                    Reason.NOT_FOUND, "there is no " + (folder ? "folder " : "file ") + Names.quote(path));
        }
        return node;
    }
}
