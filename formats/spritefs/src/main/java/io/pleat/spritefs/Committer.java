package io.pleat.spritefs;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.spritefs.Snapshot.Table;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Commits one transaction on top of whatever its branch has come to. The store's lock must be held. */
final class Committer {
    private static final int MOST_PARENTS = 255;

    private final Store store;
    private final Locks locks;
    private final Draft draft;
    private final Changes changes;
    private final String branch;

    Committer(Store store, Locks locks, Draft draft, Changes changes) {
        this.store = store;
        this.locks = locks;
        this.draft = draft;
        this.changes = changes;
        this.branch = draft.context.branch();
    }

    Hash commit(Person author, String message, List<Hash> mergedCommits) throws IOException {
        Hash head = store.history.target(Table.BRANCHES, branch);
        List<Hash> parents = parents(head, mergedCommits);
        Hash headTree = store.history.treeOf(head);
        Merge merge = new Merge(draft, Node.folder(headTree), store.objects, locks);
        return store.atomically(() -> {
            bringIn(merge);
            // The history's batch is the moment of commit, so all that it refers to must be on disk first.
            store.journal.sync(draft.lastLsn);
            Content origin = new History.Origin(draft.id, draft.lastLsn).toContent();
            Body.Commit commit = new Body.Commit(parents, draft.root.hash, author, author, message, origin);
            Hash hash = Hashes.ofCommit(commit);
            store.history.append(List.of(commit, store.history.moving(branch, head, hash)));
            store.log(draft, 0, new Body.CommitTx(draft.id, hash));
            publish(merge, headTree);
            return hash;
        });
    }

    private List<Hash> parents(Hash head, List<Hash> mergedCommits) throws IOException {
        if (head.equals(Hash.ZERO) && !draft.context.baseCommit().equals(Hash.ZERO)) {
            throw new FormatException(Reason.CONFLICT, "the branch has been deleted");
        }
        List<Hash> parents = Stream.concat(
                        Stream.of(head).filter(Predicate.not(Hash.ZERO::equals)), mergedCommits.stream())
                .distinct()
                .toList();
        if (parents.size() > MOST_PARENTS) {
            throw new LimitException("parents", parents.size(), MOST_PARENTS);
        }
        for (Hash parent : parents) {
            store.history.lsnOf(parent);
        }
        return parents;
    }

    private void bringIn(Merge merge) throws IOException {
        for (Map.Entry<String, Optional<Node>> theirs : merge.taken.entrySet()) {
            changes.set(theirs.getKey(), theirs.getValue().orElse(null));
        }
        for (Map.Entry<String, byte[]> both : merge.merged.entrySet()) {
            changes.put(both.getKey(), draft.require(both.getKey()).kind, both.getValue());
        }
        changes.storeAll("", draft.root);
    }

    /** Tells the other transactions on the branch, and their locks, how lines have moved. */
    private void publish(Merge merge, Hash treeBefore) throws IOException {
        List<Draft> others = store.open.values().stream()
                .filter(other -> other != draft && other.context.branch().equals(branch))
                .toList();
        if (others.isEmpty()) {
            return;
        }
        for (Map.Entry<String, Hunks> edit : merge.edits.entrySet()) {
            String path = edit.getKey();
            Node before = requireNonNull(store.objects.find(Node.folder(treeBefore), path));
            Upstream.Step step = new Upstream.Step(before.hash, draft.require(path).hash, edit.getValue());
            others.forEach(other -> other.upstream.add(path, step));
            locks.move(branch, path, edit.getValue());
        }
    }
}
