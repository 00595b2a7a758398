package io.pleat.spritefs.internal.transactions;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.spritefs.Body;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.internal.objects.History;
import io.pleat.spritefs.internal.objects.Names;
import io.pleat.spritefs.internal.objects.ObjectDatabase;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Begins and ends the transactions of one repository. */
public final class Transactions {
    private final RepositoryLock lock;
    private final TransactionLog log;
    private final ObjectDatabase objects;
    private final History history;
    private final Drafts drafts;
    private final Checkpointer checkpointer;
    private final Environment environment;
    private final RangeLocks locks;
    private final Committer committer;
    private final Map<Draft, OpenTransaction> open = new LinkedHashMap<>();

    public Transactions(
            RepositoryLock lock,
            TransactionLog log,
            ObjectDatabase objects,
            History history,
            Drafts drafts,
            Checkpointer checkpointer,
            Environment environment) {
        this.lock = lock;
        this.log = log;
        this.objects = objects;
        this.history = history;
        this.drafts = drafts;
        this.checkpointer = checkpointer;
        this.environment = environment;
        this.locks = new RangeLocks(log, objects, history, environment.nanoClock());
        this.committer = new Committer(log, objects, history, locks, drafts, environment.workspace());
    }

    public OpenTransaction begin(String branch, String owner) throws IOException {
        Names.checkRef(branch);
        Names.checkText(owner);
        return lock.locked(() -> {
            Hash head = history.head(branch);
            Body context = new Body.TxContext(branch, owner, head, history.treeOf(head));
            Draft draft = new Draft(log.lastLsn() + 1, objects);
            log.record(draft, new Body.BeginTx(draft.id));
            log.record(draft, context);
            drafts.add(draft);
            TreeChanges tree = new TreeChanges(draft, log, objects, environment.maxObjectBytes());
            TextEdits edits = new TextEdits(draft, log, tree, locks, environment.workspace());
            OpenTransaction transaction = new OpenTransaction(this, lock, draft, tree, edits, locks, committer);
            open.put(draft, transaction);
            return transaction;
        });
    }

    public void rollBackAll() throws IOException {
        lock.locked(() -> {
            for (OpenTransaction transaction : List.copyOf(open.values())) {
                transaction.rollBack();
            }
        });
    }

    /** Comes before each operation: refuses a transaction that has ended, and does the upkeep that is due. */
    void admit(Draft draft) throws IOException {
        if (!isOpen(draft)) {
            throw new FormatException(Reason.BAD_CHANGE, "the transaction has ended");
        }
        locks.expire();
        if (checkpointer.isDue()) {
            lock.changing(checkpointer::take);
        }
    }

    boolean hasFailed() {
        return lock.hasFailed() || log.isBroken();
    }

    boolean isOpen(Draft draft) {
        return open.containsKey(draft);
    }

    void sync(long lsn) throws IOException {
        log.sync(lsn);
    }

    TreeReader readerOf(Draft draft) {
        return new TreeReader(lock, objects, draft.root);
    }

    void rollBack(Draft draft) throws IOException {
        log.rollBack(draft);
        drafts.removeRolledBack(draft);
        end(draft);
    }

    void end(Draft draft) {
        drafts.remove(draft.id);
        open.remove(draft);
        locks.dropAll(draft);
    }
}
