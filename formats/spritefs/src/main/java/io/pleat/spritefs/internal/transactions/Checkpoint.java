package io.pleat.spritefs.internal.transactions;

import io.pleat.spritefs.internal.log.RecordLog;
import io.pleat.spritefs.internal.objects.RepositoryIndex;
import io.pleat.spritefs.internal.objects.RepositoryIndex.Table;
import java.io.IOException;

/**
 * How far into the logs the saved index goes.
 *
 * @param forwardLsn the last forward record that it covers
 * @param redoFrom where the oldest transaction that was open then began
 * @param historyLsn the last history record that it covers
 * @param stamp from those two records' timestamps, to tell that the logs are still the same ones
 */
public record Checkpoint(long forwardLsn, long redoFrom, long historyLsn, long stamp) {
    public static final Checkpoint START = new Checkpoint(0, 1, 0, 0);

    /** The index's checkpoint if the logs bear it out, and otherwise {@link #START}. */
    public static Checkpoint savedIn(RepositoryIndex index, TransactionLog log, RecordLog history) {
        try {
            long[] saved = index.get(Table.CHECKPOINT, "");
            boolean holds = saved != null
                    && saved[0] <= log.lastInverseLsn()
                    && saved[2] <= history.lastLsn()
                    && saved[3] == stampOf(log, saved[0], history, saved[2]);
            return saved != null && holds ? new Checkpoint(saved[0], saved[1], saved[2], saved[3]) : START;
        } catch (IOException doesNotHold) {
            // If the fault is in a log, starting over meets it again.
            return START;
        }
    }

    static long stampOf(TransactionLog log, long forwardLsn, RecordLog history, long historyLsn) throws IOException {
        return (forwardLsn == 0 ? 0 : 31 * log.timestampOf(forwardLsn))
                + (historyLsn == 0 ? 0 : history.readWithoutLimit(historyLsn).timestampNs());
    }

    void saveIn(RepositoryIndex index) throws IOException {
        index.put(Table.CHECKPOINT, "", forwardLsn, redoFrom, historyLsn, stamp);
        index.save();
    }
}
