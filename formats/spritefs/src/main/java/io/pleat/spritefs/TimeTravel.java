package io.pleat.spritefs;

import io.pleat.core.FormatException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the past out of the log. A transaction's records point back to each other, which is all it needs. */
final class TimeTravel {
    private TimeTravel() {}

    /**
     * The transaction that wrote a record, just after it. During a rollback, that is as it was before the undone
     * changes.
     */
    static Draft draftAt(Store store, long lsn) throws IOException {
        Deque<Long> needed = new ArrayDeque<>();
        boolean laterDelta = false;
        for (long at = lsn; at != 0; ) {
            SpriteRecord record = store.journal.forward.read(at);
            Body body = record.body();
            // Of a run of deltas only the last matters: it names the version, and the text is rebuilt from there.
            boolean delta = body instanceof Body.IncrementalDelta;
            if (!(delta && laterDelta) && !(body instanceof Body.CreateObject) && !(body instanceof Body.Compensate)) {
                needed.push(at);
                laterDelta = delta;
            }
            at = earlier(record, body instanceof Body.Compensate step ? step.undoNextLsn() : record.prevLsn());
        }
        Draft draft = new Draft(needed.element(), store.objects);
        for (long at : needed) {
            SpriteRecord record = store.journal.forward.read(at);
            draft.apply(at, record.flags(), record.body(), false);
        }
        return draft;
    }

    /** The inverses of a file's edits from an LSN back, through earlier commits, to where it was last written whole. */
    static Steps<Undo> stepBack(Store store, long lsn, String path) throws IOException {
        Draft draft = draftAt(store, lsn);
        Hash version = draft.require(path).hash;
        store.journal.sync(lsn);
        return new Steps<>() {
            private Hash wanted = version;
            private long at = draft.lastWorkLsn;

            @Override
            public @Nullable Undo next() throws IOException {
                return store.guarded(() -> Optional.ofNullable(search())).orElse(null);
            }

            private @Nullable Undo search() throws IOException {
                while (at != 0) {
                    SpriteRecord record = store.journal.forward.read(at);
                    Body body = record.body();
                    at = earlier(record, record.prevLsn());
                    if (body instanceof Body.TreeAddEntry add && Names.isWithin(path, add.name())) {
                        at = 0;
                    } else if (body instanceof Body.TxContext start
                            && !start.baseCommit().equals(Hash.ZERO)) {
                        at = earlier(
                                record,
                                History.Origin.of(store.history.commit(start.baseCommit()))
                                        .lastLsn());
                    } else if (body instanceof Body.IncrementalDelta delta
                            && delta.blobHash().equals(wanted)) {
                        wanted = delta.baseHash();
                        if (delta.isSnapshot().isEmpty()
                                && store.journal
                                                .backward
                                                .readEnqueued(record.lsn())
                                                .body()
                                        instanceof Body.UndoIncrementalDelta undo) {
                            return new Undo(record.lsn(), undo.inverseChanges());
                        }
                    }
                }
                return null;
            }
        };
    }

    private static long earlier(SpriteRecord record, long lsn) throws FormatException {
        if (lsn < 0 || lsn >= record.lsn()) {
            throw new FormatException(
                    FormatException.Reason.CORRUPT,
                    "forward record " + record.lsn() + " points to one that is not before it");
        }
        return lsn;
    }
}
