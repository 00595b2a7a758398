package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.spritefs.Snapshot.Table;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Reads blobs, links and trees out of the forward stream. A tree is a mode, a name and a hash for each entry, by name.
 */
final class ObjectStore {
    static final int TREE = 2;
    static final int BLOB = 3;

    private final DurableStream forward;
    private final Snapshot snapshot;

    ObjectStore(DurableStream forward, Snapshot snapshot) {
        this.forward = forward;
        this.snapshot = snapshot;
    }

    boolean has(Hash hash) throws IOException {
        return hash.equals(Hashes.EMPTY_TREE) || snapshot.get(Table.OBJECTS, hash.toString()) != null;
    }

    /** The first record to make an object stays its source, so no chain can lead back to itself. */
    void note(Hash hash, long lsn, long chainLength) throws IOException {
        if (!has(hash)) {
            snapshot.put(Table.OBJECTS, hash.toString(), lsn, chainLength);
        }
    }

    long chainLength(Hash hash) throws IOException {
        return place(hash)[1];
    }

    byte[] read(Node file) throws IOException {
        if (file.text != null) {
            return file.text.toBytes();
        }
        Deque<List<Change>> deltas = new ArrayDeque<>();
        byte[] base = gather(file.hash, file.edited ? file.lsn : place(file.hash)[0], deltas);
        if (deltas.isEmpty()) {
            return base;
        }
        Text text = new Text(new String(base, UTF_8));
        for (List<Change> changes : deltas) {
            text.apply(changes, (first, end, growth) -> {});
        }
        return text.toBytes();
    }

    void check(@Nullable Node node) throws IOException {
        if (node != null && !node.hash.equals(Hashes.EMPTY_TREE)) {
            byte[] content = read(node);
            if (!node.hash.equals(node.isFolder() ? Hashes.ofTree(content) : Hashes.ofBlob(content))) {
                throw new FormatException(Reason.DATA_LOSS, "object " + node.hash + " does not have its own hash");
            }
        }
    }

    /** A folder's entries, which are its own to change. */
    NavigableMap<String, Node> children(Node folder) throws IOException {
        if (folder.children == null) {
            NavigableMap<String, Node> children = new TreeMap<>();
            byte[] listing = folder.hash.equals(Hashes.EMPTY_TREE) ? new byte[0] : read(folder);
            for (BinarySource in = new BinarySource(listing, 0, listing.length, false); !in.atEnd(); ) {
                Entry.Kind kind = Entry.Kind.ofMode(in.u32("mode"));
                String name = in.string("name");
                if (!Names.isName(name)) {
                    throw new FormatException(Reason.CORRUPT, "a tree has an entry named " + Names.quote(name));
                }
                children.put(name, new Node(kind, in.hash("hash")));
            }
            folder.children = children;
        }
        return folder.children;
    }

    static byte[] listing(NavigableMap<String, Node> children) {
        BinarySink out = new BinarySink();
        children.forEach((name, node) ->
                out.u32("mode", node.kind.mode).string("name", name).hash("hash", node.hash));
        return out.toBytes();
    }

    /** The node at a path, or null. A link is not followed. */
    @Nullable
    Node find(Node root, String path) throws IOException {
        Node node = root;
        for (String name : Names.split(path)) {
            node = node != null && node.isFolder() ? children(node).get(name) : null;
        }
        return node;
    }

    interface Difference {
        void accept(String path, @Nullable Node before, @Nullable Node after) throws IOException;
    }

    /** Gives every path below {@code path} that differs, folders too. */
    void compare(String path, @Nullable Node before, @Nullable Node after, Difference difference) throws IOException {
        Map<String, Node> old = childrenIfFolder(before);
        Map<String, Node> now = childrenIfFolder(after);
        Set<String> names = new TreeSet<>(old.keySet());
        names.addAll(now.keySet());
        for (String name : names) {
            if (!Node.same(old.get(name), now.get(name))) {
                difference.accept(Names.join(path, name), old.get(name), now.get(name));
                compare(Names.join(path, name), old.get(name), now.get(name), difference);
            }
        }
    }

    Map<String, Node> childrenIfFolder(@Nullable Node node) throws IOException {
        return node != null && node.isFolder() ? children(node) : Map.of();
    }

    /** Goes back through a chain to the last whole copy, which it returns. */
    private byte[] gather(Hash hash, long start, Deque<List<Change>> deltas) throws IOException {
        Hash wanted = hash;
        for (long lsn = start; lsn != 0; ) {
            SpriteRecord record = forward.readEnqueued(lsn);
            if (record.body() instanceof Body.CreateObject object
                    && object.objectHash().equals(wanted)) {
                return object.content().bytes;
            }
            if (record.body() instanceof Body.CreateSymlink link
                    && link.symlinkHash().equals(wanted)) {
                return link.targetPath().getBytes(UTF_8);
            }
            long next = record.prevLsn();
            if (record.body() instanceof Body.IncrementalDelta delta
                    && delta.blobHash().equals(wanted)) {
                deltas.push(delta.changes());
                wanted = delta.baseHash();
                long[] stored = snapshot.get(Table.OBJECTS, wanted.toString());
                next = stored == null ? next : stored[0];
            }
            lsn = next > 0 && next < lsn ? next : 0;
        }
        throw missing(hash);
    }

    private long[] place(Hash hash) throws IOException {
        long[] place = snapshot.get(Table.OBJECTS, hash.toString());
        if (place == null) {
            throw missing(hash);
        }
        return place;
    }

    private static FormatException missing(Hash hash) {
        return new FormatException(Reason.DATA_LOSS, "object " + hash + " is not in the forward stream");
    }
}
