package io.pleat.store.internal.engine;

import static java.util.Objects.requireNonNull;

import io.pleat.store.internal.catalog.Change;
import io.pleat.store.internal.catalog.Change.Outcome;
import io.pleat.store.internal.catalog.Commits;
import io.pleat.store.internal.sql.Database;
import io.pleat.store.internal.sql.Sql;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/**
 * Lets appends to one log share a transaction, and so a sync. One of the waiting callers commits for all of them, while
 * those who come meanwhile form the next batch.
 */
final class AppendBatcher {
    private final Database catalog;

    /** For each log that is being committed to, who waits. Guards itself and the queues. */
    private final Map<Target, Deque<Waiter>> queues = new HashMap<>();

    private record Target(String name, String format) {}

    /** It is woken with its outcome, or with none if it is to lead the next batch. */
    private record Waiter(Change change, CompletableFuture<Optional<Outcome>> woken) {}

    AppendBatcher(Database catalog) {
        this.catalog = catalog;
    }

    Outcome commit(Change change) throws IOException {
        // What can fail for reasons of its own must not take others with it.
        if (change.base() != null || !change.used().isEmpty()) {
            return catalog.write(sql -> Commits.append(sql, List.of(change))).get(0);
        }
        Target target = new Target(change.name(), change.traits().format());
        Waiter self = new Waiter(change, new CompletableFuture<>());
        synchronized (queues) {
            Deque<Waiter> queue = queues.get(target);
            if (queue == null) {
                queues.put(target, new ArrayDeque<>());
                self.woken.complete(Optional.empty());
            } else {
                queue.add(self);
            }
        }
        Optional<Outcome> outcome = await(self);
        return outcome.isPresent() ? outcome.get() : lead(target, change);
    }

    private Outcome lead(Target target, Change own) throws IOException {
        List<Waiter> others = new ArrayList<>();
        synchronized (queues) {
            Deque<Waiter> queue = requireNonNull(queues.get(target));
            while (!queue.isEmpty() && others.size() < Sql.BATCH) {
                others.add(queue.remove());
            }
        }
        // The others must not fail because the leader's caller has given up.
        boolean interrupted = Thread.interrupted();
        try {
            List<Change> changes = Stream.concat(Stream.of(own), others.stream().map(Waiter::change))
                    .toList();
            List<Outcome> outcomes = catalog.write(sql -> Commits.append(sql, changes));
            for (int i = 0; i < others.size(); i++) {
                others.get(i).woken.complete(Optional.of(outcomes.get(i + 1)));
            }
            return outcomes.get(0);
        } catch (IOException | RuntimeException | Error e) {
            others.forEach(other -> other.woken.completeExceptionally(e));
            throw e;
        } finally {
            handOver(target);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void handOver(Target target) {
        synchronized (queues) {
            Waiter next = requireNonNull(queues.get(target)).poll();
            if (next == null) {
                queues.remove(target);
            } else {
                next.woken.complete(Optional.empty());
            }
        }
    }

    /** It does not heed an interrupt: one that left might have been chosen to lead. */
    private static Optional<Outcome> await(Waiter waiter) throws IOException {
        try {
            return waiter.woken.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof IOException known ? known : new IOException(e.getCause());
        }
    }
}
