package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.Time;
import io.pleat.spritefs.Snapshot.Table;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Commits, branches and tags: the history stream and its index. */
final class History {
    private static final int COMMIT = 1;

    final DurableStream stream;

    private final Snapshot snapshot;
    private final ObjectStore objects;

    /** What Pleat keeps in a commit's extra metadata: its transaction, and that one's last forward record before it. */
    record Origin(long txId, long lastLsn) {
        static Origin of(Body.Commit commit) {
            byte[] bytes = Arrays.copyOf(commit.extraMetadata().bytes, 2 * Long.BYTES);
            return new Origin(Bytes.getLong(bytes, 0), Bytes.getLong(bytes, Long.BYTES));
        }

        Content toContent() {
            return new Content(ByteBuffer.allocate(2 * Long.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putLong(txId)
                    .putLong(lastLsn)
                    .array());
        }
    }

    History(DurableStream stream, Snapshot snapshot, ObjectStore objects) {
        this.stream = stream;
        this.snapshot = snapshot;
        this.objects = objects;
    }

    /** Appends records as one batch, which is on disk when this returns. */
    void append(List<Body> bodies) throws IOException {
        long before = stream.lastLsn();
        List<SpriteRecord> records = new ArrayList<>();
        for (Body body : bodies) {
            records.add(new SpriteRecord(0, 0, Time.epochNanos(), before + records.size(), body));
        }
        stream.append(records);
        for (int i = 0; i < bodies.size(); i++) {
            index(before + 1 + i, bodies.get(i));
        }
    }

    void index(long lsn, Body body) throws IOException {
        if (body instanceof Body.Commit commit) {
            long[] parents = new long[commit.parents().size()];
            for (int i = 0; i < parents.length; i++) {
                parents[i] = lsnOf(commit.parents().get(i));
            }
            snapshot.put(Table.COMMITS, Hashes.ofCommit(commit).toString(), lsn);
            snapshot.put(Table.PARENTS, Snapshot.key(lsn), parents);
            Hash before =
                    treeOf(parents.length == 0 ? Hash.ZERO : commit.parents().get(0));
            objects.compare(
                    "",
                    Node.folder(before),
                    Node.folder(commit.treeHash()),
                    (path, old, now) -> snapshot.put(Table.CHANGES, changeKey(path, lsn)));
        } else if (body instanceof Body.BranchCreate branch) {
            snapshot.put(Table.BRANCHES, branch.branchName(), lsn);
        } else if (body instanceof Body.BranchUpdate branch
                && branch.newCommit().equals(Hash.ZERO)) {
            snapshot.remove(Table.BRANCHES, branch.branchName());
        } else if (body instanceof Body.BranchUpdate branch) {
            snapshot.put(Table.BRANCHES, branch.branchName(), lsn);
        } else if (body instanceof Body.Tag tag) {
            snapshot.put(Table.TAGS, tag.tagName(), lsn);
        }
    }

    /** The commit of a branch or tag, or zero if there is none of this name. */
    Hash target(Table table, String name) throws IOException {
        long[] place = snapshot.get(table, name);
        Body body = place == null ? null : stream.read(place[0]).body();
        if (body instanceof Body.BranchUpdate branch) {
            return branch.newCommit();
        }
        return body instanceof Body.BranchCreate branch
                ? branch.targetCommit()
                : body instanceof Body.Tag tag ? tag.objectHash() : Hash.ZERO;
    }

    SortedMap<String, Hash> targets(Table table) throws IOException {
        SortedMap<String, Hash> targets = new TreeMap<>();
        for (String name : snapshot.keys(table, Integer.MAX_VALUE)) {
            targets.put(name, target(table, name));
        }
        return targets;
    }

    Hash resolve(String revision) throws IOException {
        for (Table table : List.of(Table.BRANCHES, Table.TAGS)) {
            Hash target = target(table, revision);
            if (!target.equals(Hash.ZERO)) {
                return target;
            }
        }
        List<String> commits = revision.matches("\\p{XDigit}{8,64}")
                ? snapshot.keysStarting(Table.COMMITS, revision.toLowerCase(Locale.ROOT), 2)
                : List.of();
        if (commits.size() != 1) {
            throw new FormatException(
                    Reason.NOT_FOUND, "there is no branch, tag or single commit " + Names.quote(revision));
        }
        return Hash.parse(commits.get(0));
    }

    Body.Commit commit(Hash hash) throws IOException {
        return commitAt(lsnOf(hash));
    }

    Body.Commit commitAt(long lsn) throws IOException {
        if (stream.read(lsn).body() instanceof Body.Commit commit) {
            return commit;
        }
        throw new FormatException(Reason.DATA_LOSS, "history record " + lsn + " is not the commit that the index says");
    }

    Hash treeOf(Hash commit) throws IOException {
        return commit.equals(Hash.ZERO) ? Hashes.EMPTY_TREE : commit(commit).treeHash();
    }

    long lsnOf(Hash commit) throws IOException {
        long[] place = snapshot.get(Table.COMMITS, commit.toString());
        if (place == null) {
            throw new FormatException(Reason.NOT_FOUND, "there is no commit " + commit);
        }
        return place[0];
    }

    /**
     * Takes the newest commit out of the frontier that changed a path, leaving its ancestors there. Only the index is
     * searched.
     */
    @Nullable
    CommitInfo nextInLog(NavigableSet<Long> frontier, String path) throws IOException {
        for (Long lsn; (lsn = frontier.pollLast()) != null; ) {
            Arrays.stream(Objects.requireNonNullElse(snapshot.get(Table.PARENTS, Snapshot.key(lsn)), new long[0]))
                    .forEach(frontier::add);
            if (path.isEmpty() || snapshot.get(Table.CHANGES, changeKey(path, lsn)) != null) {
                Body.Commit commit = commitAt(lsn);
                return new CommitInfo(
                        Hashes.ofCommit(commit),
                        commit.parents(),
                        commit.author(),
                        commit.message(),
                        Origin.of(commit).lastLsn());
            }
        }
        return null;
    }

    /** The record that moves a branch, if it is where the caller expects. Zero is no commit. */
    Body moving(String branch, Hash expected, Hash target) throws IOException {
        Names.checkRef(branch);
        Hash current = target(Table.BRANCHES, branch);
        if (!current.equals(expected)) {
            throw new FormatException(
                    Reason.CONFLICT,
                    "branch " + Names.quote(branch)
                            + (current.equals(Hash.ZERO) ? " does not exist" : " is at " + current));
        }
        return current.equals(Hash.ZERO) && !target.equals(Hash.ZERO)
                ? new Body.BranchCreate(branch, target)
                : new Body.BranchUpdate(branch, current, target);
    }

    Body tagging(String name, Hash commit, Person tagger, String message) throws IOException {
        Names.checkRef(name);
        lsnOf(commit);
        if (!target(Table.TAGS, name).equals(Hash.ZERO)) {
            throw new FormatException(Reason.CONFLICT, "tag " + Names.quote(name) + " exists already");
        }
        return new Body.Tag(commit, tagger, name, message, COMMIT);
    }

    private static String changeKey(String path, long lsn) {
        return path + '\0' + Snapshot.key(lsn);
    }
}
