package io.pleat.spritefs.internal.transactions;

import io.pleat.core.FormatException;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.internal.objects.Names;
import io.pleat.spritefs.internal.objects.Node;
import io.pleat.spritefs.internal.objects.ObjectDatabase;
import io.pleat.spritefs.internal.text.Hunks;
import io.pleat.spritefs.internal.text.Hunks.Hunk;
import io.pleat.spritefs.internal.text.Lines;
import io.pleat.spritefs.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The plan for committing a transaction on top of whatever its branch has come to. Making the plan changes nothing, and
 * fails if any update would be lost or any lock be ignored.
 */
final class MergePlan {
    /** Others' changes to take over: the entry for a path, or none for its removal. */
    final Map<String, Optional<Node>> taken = new LinkedHashMap<>();

    /** Files that both have edited, with both sets of edits. */
    final Map<String, Content> merged = new LinkedHashMap<>();

    /** This transaction's edits, counted in the committed text's lines. */
    final Map<String, Hunks> edits = new LinkedHashMap<>();

    private final Draft draft;
    private final ObjectDatabase objects;
    private final RangeLocks locks;

    MergePlan(Draft draft, Node committed, ObjectDatabase objects, RangeLocks locks) throws IOException {
        this.draft = draft;
        this.objects = objects;
        this.locks = locks;
        planFolder("", Node.folder(draft.context.baseTree()), draft.root, committed);
    }

    static FormatException conflict(String path) {
        return new FormatException(
                FormatException.Reason.CONFLICT,
                Names.quote(path) + " has been changed, in the same place, by a transaction that committed first");
    }

    private void planFolder(String path, @Nullable Node base, Node ours, @Nullable Node theirs) throws IOException {
        Map<String, Node> baseEntries = objects.childrenIfFolder(base);
        Map<String, Node> ourEntries = objects.children(ours);
        Map<String, Node> theirEntries = objects.childrenIfFolder(theirs);
        Set<String> names = new TreeSet<>(baseEntries.keySet());
        names.addAll(ourEntries.keySet());
        names.addAll(theirEntries.keySet());
        for (String name : names) {
            plan(Names.join(path, name), baseEntries.get(name), ourEntries.get(name), theirEntries.get(name));
        }
    }

    private void plan(String path, @Nullable Node base, @Nullable Node ours, @Nullable Node theirs) throws IOException {
        if (Node.same(ours, theirs)) {
            return;
        }
        if (Node.same(base, ours)) {
            taken.put(path, Optional.ofNullable(theirs));
        } else if (ours != null && ours.isFolder() && theirs != null && theirs.isFolder()) {
            if (ours.ownerOnly != theirs.ownerOnly && (base == null || base.ownerOnly != theirs.ownerOnly)) {
                throw conflict(path);
            }
            planFolder(path, base, ours, theirs);
        } else if (ours != null && ours.hunks != null && theirs != null) {
            planEdits(path, base, ours, ours.hunks, theirs);
        } else if (!Node.same(base, theirs)) {
            throw conflict(path);
        } else {
            locks.requireNoneOfOthers(draft, path);
        }
    }

    private void planEdits(String path, @Nullable Node base, Node ours, Hunks hunks, Node theirs) throws IOException {
        List<Hunk> moved = new ArrayList<>();
        for (Hunk hunk : hunks.all()) {
            Lines committed = draft.upstream.toCommitted(path, base, theirs, hunk.base());
            if (committed == null) {
                throw conflict(path);
            }
            for (RangeLocks.Lock lock : locks.ofOthers(draft, path)) {
                if (lock.lines().overlaps(committed)) {
                    throw lock.conflict();
                }
            }
            moved.add(new Hunk(
                    committed,
                    hunk.now().shifted(committed.first() - hunk.base().first())));
        }
        edits.put(path, new Hunks(moved));
        if (!Node.same(base, theirs)) {
            Text own = draft.textOf(ours);
            Text both = draft.textOf(theirs);
            for (int i = moved.size() - 1; i >= 0; i--) {
                Lines from = hunks.all().get(i).now();
                Lines to = moved.get(i).base();
                both.replace(
                        both.lineStart(to.first()),
                        both.lineStart(to.end()),
                        own.substring(own.lineStart(from.first()), own.lineStart(from.end())));
            }
            merged.put(path, Content.wrap(both.toBytes()));
        }
    }
}
