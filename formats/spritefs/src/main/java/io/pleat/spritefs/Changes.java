package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.internal.Allowance;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Turns a transaction's operations into records. Each is checked in full before the first is logged. */
final class Changes {
    /** A whole copy goes in the log after this many deltas, or for a large file after one for each 64 characters. */
    private static final int DELTAS_PER_COPY = 1024;

    static final int MAX_FILE_BYTES = 255 << 20;

    private final Store store;
    private final Draft draft;
    private final Allowance memory;
    private long openCharacters;

    Changes(Store store, Draft draft) {
        this.store = store;
        this.draft = draft;
        this.memory = new Allowance(store.workspace, "open files");
    }

    /** Returns the file's version. */
    Hash put(String path, Entry.Kind kind, byte[] content) throws IOException {
        if (content.length > MAX_FILE_BYTES) {
            throw new LimitException("bytes in one file", content.length, MAX_FILE_BYTES);
        }
        Node old = store.objects.find(draft.root, path);
        if (old != null && old.isFolder()) {
            throw refused(path, "is a folder");
        }
        Hash hash = Hashes.ofBlob(content);
        if (!Node.same(old, new Node(kind, hash))) {
            makeFolders(parentOf(path));
            if (!store.objects.has(hash)) {
                log(
                        kind == Entry.Kind.LINK
                                ? new Body.CreateSymlink(hash, new String(content, UTF_8))
                                : new Body.CreateObject(hash, ObjectStore.BLOB, new Content(content)));
            }
            set(path, new Node(kind, hash));
        }
        return hash;
    }

    void makeFolders(String path) throws IOException {
        String folder = "";
        for (String name : Names.split(path)) {
            folder = Names.join(folder, name);
            Node node = store.objects.find(draft.root, folder);
            if (node == null) {
                set(folder, Node.folder(Hashes.EMPTY_TREE));
            } else if (!node.isFolder()) {
                throw refused(folder, "is not a folder");
            }
        }
    }

    /** Puts a stored object at a path, or removes what is there. What it replaces is stored first, for the inverse. */
    void set(String path, @Nullable Node node) throws IOException {
        Node old = store.objects.find(draft.root, path);
        if (old != null) {
            storeAll(path, old);
        }
        Hash tree = draft.context.baseTree();
        log(
                node == null
                        ? new Body.TreeRemoveEntry(tree, path)
                        : new Body.TreeAddEntry(tree, path, node.kind.mode, node.hash));
    }

    void rename(String from, String to) throws IOException {
        Node node = draft.require(from);
        if (from.isEmpty() || Names.isWithin(to, from) || store.objects.find(draft.root, to) != null) {
            throw refused(to, "exists already, or lies inside what is being moved");
        }
        store.objects.compare(to, null, node, (path, none, moved) -> {
            Names.split(path);
            requireNonNull(moved).hunks = null;
            moved.placed = true;
        });
        makeFolders(parentOf(to));
        log(new Body.TreeRenameEntry(draft.context.baseTree(), from, to));
    }

    /** Returns the new version. {@code check} hears of the lines of each change in turn, and may refuse them. */
    Hash edit(String path, Node file, List<Change> changes, Text.LineListener check) throws IOException {
        boolean opening = file.text == null;
        Text text = draft.textOf(file);
        long characters = openCharacters + (opening ? text.length() : 0);
        for (Change change : changes) {
            characters += change.text().length();
        }
        memory.cover(Long.highestOneBit(characters) * 6);
        int before = opening ? 0 : text.length();
        List<Change> inverse = text.apply(changes, check);
        openCharacters += text.length() - before;
        return store.atomically(() -> {
            select(path);
            Hash version = Hashes.ofVersion(file.hash, changes);
            Body.IncrementalDelta delta = new Body.IncrementalDelta(version, file.hash, changes, OptionalInt.empty());
            draft.applyEdited(
                    store.journal.log(
                            draft.lastLsn, Header.IN_CHAIN, delta, new Body.UndoIncrementalDelta(version, inverse)),
                    delta);
            if (file.chainLength >= Math.max(DELTAS_PER_COPY, text.length() / 64)) {
                store.log(
                        draft,
                        Header.IN_CHAIN,
                        new Body.CreateObject(version, ObjectStore.BLOB, new Content(text.toBytes())));
            }
            return version;
        });
    }

    void select(String path) throws IOException {
        if (!path.equals(draft.selectedPath)) {
            log(new Body.SelectFile(path));
        }
    }

    /** Makes objects of everything changed at or under a path: each edited file is hashed, then each folder listed. */
    void storeAll(String path, Node node) throws IOException {
        sealFiles(path, node);
        draft.settle(node, (hash, listing) -> {
            if (!store.objects.has(hash)) {
                log(new Body.CreateObject(hash, ObjectStore.TREE, new Content(listing)));
            }
        });
    }

    void release() {
        memory.release();
    }

    /** A delta with no change and the snapshot mark gives a version's content its own address. */
    private void sealFiles(String path, Node node) throws IOException {
        if (node.edited) {
            select(path);
            Hash content = Hashes.ofBlob(store.objects.read(node));
            store.log(
                    draft,
                    Header.IN_CHAIN,
                    new Body.IncrementalDelta(content, node.hash, List.of(), OptionalInt.of(1)));
        } else if (node.isChangedFolder()) {
            for (Map.Entry<String, Node> child : store.objects.children(node).entrySet()) {
                sealFiles(Names.join(path, child.getKey()), child.getValue());
            }
        }
    }

    private void log(Body body) throws IOException {
        store.log(draft, 0, body);
    }

    private static String parentOf(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }

    private static FormatException refused(String path, String cause) {
        return new FormatException(Reason.BAD_CHANGE, Names.quote(path) + " " + cause);
    }
}
