package io.pleat.store.internal.engine;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Time;
import io.pleat.core.internal.Workers;
import io.pleat.core.store.StoredFormat;
import io.pleat.store.internal.catalog.Commits;
import io.pleat.store.internal.catalog.NameRow;
import io.pleat.store.internal.sql.Sql;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Has logs sealed when they are due: in the background, so that no append waits for it. */
public final class Sealer implements Closeable {
    /** If sealing falls this many segments behind, appends wait for it, so that the catalog does not grow without end. */
    private static final int MOST_SEGMENTS_BEHIND = 8;

    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(10);
    private static final Duration LONGEST_CLOSE = Duration.ofMinutes(1);

    private final Backend backend;
    private final FormatSet formats;
    private final Supplier<Workspace> workspaces;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Workers.daemons("pleat-seal"));

    /** The logs that are waiting for the thread, or being sealed by it. */
    private final Map<String, CompletableFuture<Void>> pending = new ConcurrentHashMap<>();

    private volatile long restUntil = System.nanoTime();

    public Sealer(Backend backend, FormatSet formats, Supplier<Workspace> workspaces) {
        this.backend = backend;
        this.formats = formats;
        this.workspaces = workspaces;
    }

    /** Seals every log that has journal rows, or with {@code onlyDue} those that are due. Returns how many. Old keys of appends go too. */
    public long sealAll(boolean onlyDue, Workspace workspace) throws IOException {
        long now = backend.catalog().read(Sql::now);
        AtomicLong sealed = new AtomicLong();
        for (StoredFormat format : formats.all()) {
            try (OpenUpkeep upkeep = new OpenUpkeep(backend, format.info().name(), workspace)) {
                upkeep.forEach(true, row -> {
                    if (!onlyDue || isDue(row, now)) {
                        seal(row, !onlyDue || isOld(row, now));
                        sealed.incrementAndGet();
                    }
                });
            }
        }
        while (backend.catalog().write(Commits::forgetOldKeys)) {}
        return sealed.get();
    }

    /** Lets what has begun finish, since a command that appends may be the only process there is. */
    @Override
    public void close() throws IOException {
        thread.shutdown();
        try {
            thread.awaitTermination(LONGEST_CLOSE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            throw Time.interrupted();
        }
    }

    void noteAppend(NameRow row) {
        if (!isDue(row, row.modified()) || System.nanoTime() - restUntil < 0) {
            return;
        }
        CompletableFuture<Void> done = new CompletableFuture<>();
        if (pending.putIfAbsent(row.name(), done) == null) {
            try {
                thread.execute(() -> sealInBackground(row.name(), done));
            } catch (RejectedExecutionException closing) {
                pending.remove(row.name());
                done.complete(null);
            }
        }
    }

    void catchUp(NameRow row) throws IOException {
        CompletableFuture<Void> sealing = pending.get(row.name());
        if (sealing != null
                && row.journalBytes()
                        > MOST_SEGMENTS_BEHIND * backend.schedule().sealBytes()) {
            Workers.await(sealing);
        }
    }

    private void sealInBackground(String name, CompletableFuture<Void> done) {
        try {
            NameRow row = backend.find(name).orElse(null);
            if (row != null && isDue(row, row.modified())) {
                seal(row, isOld(row, row.modified()));
            }
        } catch (IOException | RuntimeException e) {
            restUntil = System.nanoTime() + PAUSE_AFTER_FAILURE.toNanos();
            System.getLogger(Sealer.class.getName())
                    .log(
                            System.Logger.Level.WARNING,
                            "a log could not be sealed, and stays in the journal for now: " + e.getMessage());
        } finally {
            pending.remove(name);
            done.complete(null);
        }
    }

    private void seal(NameRow row, boolean all) throws IOException {
        try (Workspace workspace = workspaces.get();
                OpenUpkeep upkeep = new OpenUpkeep(backend, row.traits().format(), workspace)) {
            formats.of(row).seal(new StoredContent(backend, row), all, upkeep, workspace);
        }
    }

    private boolean isDue(NameRow row, long now) {
        return row.journalBytes() >= backend.schedule().sealBytes() || isOld(row, now);
    }

    private boolean isOld(NameRow row, long now) {
        return row.journalBytes() > 0
                && now - row.journalSince() >= backend.schedule().sealAge().toMillis();
    }
}
