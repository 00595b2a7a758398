package io.pleat.spritefs.internal.transactions;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.spritefs.Body;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Person;
import io.pleat.spritefs.internal.objects.Hashes;
import io.pleat.spritefs.internal.objects.History;
import io.pleat.spritefs.internal.objects.Names;
import io.pleat.spritefs.internal.objects.Node;
import io.pleat.spritefs.internal.objects.ObjectDatabase;
import io.pleat.spritefs.internal.text.Hunks;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Commits a transaction on top of whatever its branch has come to: {@link #check}, then {@link #commit}. */
final class Committer {
    private static final int MOST_PARENTS = 255;

    private final TransactionLog log;
    private final ObjectDatabase objects;
    private final History history;
    private final RangeLocks locks;
    private final Drafts drafts;
    private final Workspace workspace;

    /** A commit that has passed its checks. {@code head} is where its branch is, and {@code headTree} that one's tree. */
    record Plan(Draft draft, Hash head, Hash headTree, List<Hash> parents, MergePlan merge) {}

    Committer(
            TransactionLog log,
            ObjectDatabase objects,
            History history,
            RangeLocks locks,
            Drafts drafts,
            Workspace workspace) {
        this.log = log;
        this.objects = objects;
        this.history = history;
        this.locks = locks;
        this.drafts = drafts;
        this.workspace = workspace;
    }

    /** Works out all that the commit will do, and changes nothing. */
    Plan check(Draft draft, TreeChanges tree, List<Hash> mergedCommits) throws IOException {
        Hash head = history.head(draft.context.branch());
        List<Hash> parents = parents(draft, head, mergedCommits);
        Hash headTree = history.treeOf(head);
        MergePlan merge = new MergePlan(draft, Node.folder(headTree), objects, locks);
        for (Map.Entry<String, Content> both : merge.merged.entrySet()) {
            requireRoom(tree, both.getKey(), both.getValue());
        }
        tree.requireStorable(
                draft.root,
                merge.taken.keySet().stream()
                        .mapToLong(ObjectDatabase::entryBytes)
                        .sum());
        return new Plan(draft, head, headTree, parents, merge);
    }

    /** Returns the commit's hash, once it is durable. */
    Hash commit(Plan plan, TreeChanges tree, Person author, String message) throws IOException {
        Draft draft = plan.draft;
        bringIn(plan.merge, draft, tree);
        // The history's batch is the moment of commit, so all that it refers to must be durable first.
        log.sync(draft.lastLsn);
        Content origin = new History.Origin(draft.id, draft.lastLsn).toContent();
        Body.Commit commit = new Body.Commit(plan.parents, draft.root.hash, author, author, message, origin);
        Hash hash = Hashes.ofCommit(commit);
        history.append(List.of(commit, history.branchMove(draft.context.branch(), plan.head, hash)));
        log.record(draft, new Body.CommitTx(draft.id, hash));
        publish(plan.merge, draft, plan.headTree);
        return hash;
    }

    private void requireRoom(TreeChanges tree, String path, Content merged) throws IOException {
        try {
            tree.requireStorable(merged);
            // Only a check that its copies on the way to the log can be held.
            workspace.reserve(3L * merged.size(), "a file of " + merged.size() + " bytes");
            workspace.release(3L * merged.size());
        } catch (LimitException e) {
            throw e.within("merging " + Names.quote(path), -1);
        }
    }

    private List<Hash> parents(Draft draft, Hash head, List<Hash> mergedCommits) throws IOException {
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
            history.lsnOf(parent);
        }
        return parents;
    }

    private static void bringIn(MergePlan merge, Draft draft, TreeChanges tree) throws IOException {
        for (Map.Entry<String, Optional<Node>> theirs : merge.taken.entrySet()) {
            tree.set(theirs.getKey(), theirs.getValue().orElse(null));
        }
        for (Map.Entry<String, Content> both : merge.merged.entrySet()) {
            tree.put(both.getKey(), draft.require(both.getKey()).kind, Access.AS_BEFORE, both.getValue());
        }
        tree.storeAll("", draft.root);
    }

    /** Tells the other transactions on the branch, and their locks, how lines have moved. */
    private void publish(MergePlan merge, Draft draft, Hash treeBefore) throws IOException {
        String branch = draft.context.branch();
        List<Draft> others = drafts.all().stream()
                .filter(other -> other != draft && other.context.branch().equals(branch))
                .toList();
        if (others.isEmpty()) {
            return;
        }
        for (Map.Entry<String, Hunks> edit : merge.edits.entrySet()) {
            String path = edit.getKey();
            Node before = requireNonNull(objects.find(Node.folder(treeBefore), path));
            UpstreamEdits.Step step = new UpstreamEdits.Step(before.hash, draft.require(path).hash, edit.getValue());
            others.forEach(other -> other.upstream.add(path, step));
            locks.move(branch, path, edit.getValue());
        }
    }
}
