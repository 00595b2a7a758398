package io.pleat.spritefs;

import io.pleat.core.FormatException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * The range locks that are held. A lock's lines are counted in its branch's committed text, so the holder's own edits
 * cannot move it away from them, and every transaction can tell where it is.
 */
final class Locks {
    private final List<Lock> held = new ArrayList<>();
    private final LongSupplier nanoClock;

    /** {@code asked} is the request as it was logged, and {@code id} that record's LSN. */
    record Lock(long id, Draft holder, String path, Lines lines, Body.RangeLockAcquire asked, long expiry) {
        boolean isExclusive() {
            return asked.lockMode() == Transaction.LockMode.EXCLUSIVE.number;
        }

        FormatException conflict() {
            return new FormatException(
                    FormatException.Reason.CONFLICT,
                    Names.quote(holder.context.owner()) + " holds " + (isExclusive() ? "an exclusive" : "a shared")
                            + " lock on lines " + lines.first() + " to " + lines.end() + " of " + Names.quote(path));
        }
    }

    Locks(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
    }

    void add(long id, Draft holder, String path, Lines lines, Body.RangeLockAcquire asked) {
        held.add(new Lock(
                id,
                holder,
                path,
                lines,
                asked,
                nanoClock.getAsLong() + TimeUnit.MILLISECONDS.toNanos(asked.timeoutMs())));
    }

    int count() {
        return held.size();
    }

    /** The locks of other transactions on this one's branch, at or under a path. */
    List<Lock> ofOthers(Draft asking, String path) {
        return held.isEmpty()
                ? List.of()
                : held.stream()
                        .filter(lock -> lock.holder != asking
                                && lock.holder.context.branch().equals(asking.context.branch())
                                && Names.isWithin(lock.path, path))
                        .toList();
    }

    /** Ends the locks that have timed out, and logs that. */
    void expire(Store store) throws IOException {
        if (!held.isEmpty()) {
            long now = nanoClock.getAsLong();
            end(store, lock -> now - lock.expiry >= 0);
        }
    }

    /** Ends these locks, and logs that. Returns whether there were any. */
    boolean end(Store store, Predicate<Lock> which) throws IOException {
        List<Lock> ended = held.stream().filter(which).toList();
        held.removeAll(ended);
        for (Lock lock : ended) {
            store.log(lock.holder, 0, new Body.LockEnd(lock.id));
        }
        return !ended.isEmpty();
    }

    /** A transaction's end, which is logged, ends its locks. */
    void dropAll(Draft holder) {
        held.removeIf(lock -> lock.holder == holder);
    }

    /** Moves the locks on a file as a commit has moved its lines. It cannot have touched them. */
    void move(String branch, String path, Hunks change) {
        held.replaceAll(
                lock -> lock.path.equals(path) && lock.holder.context.branch().equals(branch)
                        ? new Lock(
                                lock.id,
                                lock.holder,
                                path,
                                Objects.requireNonNullElse(change.toPresent(lock.lines), lock.lines),
                                lock.asked,
                                lock.expiry)
                        : lock);
    }
}
