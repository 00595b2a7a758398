package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A record stream in a file, or in several mirrors, that one writer holds by a lock. An append returns only once it is
 * on disk, and appends from several threads share a sync. A body is compressed where that is smaller, and encrypted if
 * there is a key.
 *
 * <p>After a write or a sync has failed, everything fails until the stream is opened again. Thread-safe.
 */
public final class DurableStream implements Closeable {
    private static final int MOST_YIELDS = 3;

    private final BatchLog log;
    private final RecordCodec codec;
    private final SpanReader reader;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition synced = lock.newCondition();
    private volatile long durableLsn;
    private volatile long durableEnd;

    /** Completes when the latest batch has been synced, or has failed. */
    private CompletableFuture<Boolean> batch = CompletableFuture.completedFuture(true);

    private final AtomicInteger waiters = new AtomicInteger();

    /** How many threads were waiting when the last sync ended. */
    private int crowd;

    private boolean syncing;
    private boolean appended;
    private @Nullable IOException failure;

    DurableStream(
            Disk disk, List<Path> files, StreamKind kind, @Nullable Key key, boolean trustIndex, Workspace workspace)
            throws IOException {
        log = new BatchLog(disk, files, trustIndex);
        codec = new RecordCodec(kind, key, workspace);
        reader = new SpanReader(log, codec, workspace);
        durableLsn = log.index.lastLsn();
        durableEnd = log.index.end();
        try {
            reader.learnDefinitions();
            // Otherwise plain records, or ones under another key, would be added to encrypted ones.
            if (durableLsn > 0 && reader.read(durableLsn).body() instanceof Body.Sealed) {
                throw RecordCodec.missingKey();
            }
            if (durableLsn > 0 && key != null && (reader.read(durableLsn).flags() & Header.ENCRYPTED) == 0) {
                throw new FormatException(Reason.BAD_KEY, "it is not encrypted, and a key cannot be added later");
            }
        } catch (IOException | RuntimeException e) {
            codec.close();
            log.close();
            throw e;
        }
    }

    /**
     * Opens a stream, creating it if need be, and checks all of it. A torn tail is cut and kept aside. Mirrors that lack
     * a batch get it from one that has it.
     *
     * @param files the stream's file, or each of its mirrors
     * @throws FormatException with {@link Reason#DATA_LOSS} and the offset, if a batch before the tail is sound in no copy
     */
    public static DurableStream open(List<Path> files, StreamKind kind, @Nullable Key key, Workspace workspace)
            throws IOException {
        return new DurableStream(Disk.REAL, files, kind, key, false, workspace);
    }

    /** The files in which opening kept what it cut. */
    public List<Path> tornTails() {
        return log.tornTails();
    }

    /** Appends one record that follows the last, stamped now. Returns its LSN. */
    public long append(Body body) throws IOException {
        long lsn = locked(() -> enqueue(List.of(new SpriteRecord(0, 0, now(), log.index.lastLsn(), body))));
        sync(lsn);
        return lsn;
    }

    /** Appends records one after another: all, or if one is refused or a crash comes, none. Returns the last LSN. */
    public long append(List<SpriteRecord> records) throws IOException {
        long lsn = enqueue(records);
        sync(lsn);
        return lsn;
    }

    /**
     * Trains a dictionary for a record type, which its later records use. With no samples, the stream's latest records
     * of that type are taken. Returns the dictionary's size, or 0 if there was too little to learn from.
     */
    public int train(int recordType, List<Body> samples) throws IOException {
        List<byte[]> bodies = new ArrayList<>();
        long total = 0;
        for (long lsn = samples.isEmpty() ? lastLsn() : samples.size();
                lsn > 0 && total < Dictionaries.MOST_SAMPLE_BYTES;
                lsn--) {
            Body body = samples.isEmpty() ? read(lsn).body() : samples.get((int) lsn - 1);
            if (RecordTypes.numberOf(body) == recordType) {
                long place = samples.isEmpty() ? lsn : Long.MAX_VALUE;
                bodies.add(locked(() -> codec.layOut(body, new Header(recordType, 0, 0, 0, 0), place)));
                total += bodies.get(bodies.size() - 1).length;
            }
        }
        Optional<byte[]> dictionary = Dictionaries.train(recordType, Dictionaries.samplesOf(bodies));
        if (dictionary.isPresent()) {
            Body body = new Body.Opaque(Header.DICTIONARY, new Content(dictionary.get()));
            locked(() -> store(List.of(new SpriteRecord(0, 0, Header.STORAGE_STAMP, 0, body))));
            syncAll();
        }
        return dictionary.map(body -> body.length - 1).orElse(0);
    }

    /** The LSN of the last record that is on disk; 0 if there is none. */
    public long lastLsn() throws IOException {
        return locked(() -> durableLsn);
    }

    /** Reads a record. Reading neighbours in turn, forward or backward, is cheap. */
    public SpriteRecord read(long lsn) throws IOException {
        return locked(() -> {
            if (lsn < 1 || lsn > durableLsn) {
                throw new FormatException(Reason.OUT_OF_RANGE, "there is no record " + lsn + " among " + durableLsn);
            }
            return reader.read(lsn);
        });
    }

    /** Waits up to {@code timeout} for a record to be on disk. Returns whether it is. */
    public boolean await(long lsn, Duration timeout) throws IOException {
        return locked(() -> {
            try {
                for (long left = timeout.toNanos(); durableLsn < lsn && left > 0 && failure == null; ) {
                    left = synced.awaitNanos(left);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted");
            }
            return durableLsn >= lsn;
        });
    }

    /** Whether it has failed or been closed. */
    public boolean isBroken() {
        lock.lock();
        try {
            return failure != null;
        } finally {
            lock.unlock();
        }
    }

    /** Ends with an empty batch, by which later damage to the last real one is told from a torn tail. */
    @Override
    public void close() throws IOException {
        lock.lock();
        try (log;
                codec) {
            while (syncing) {
                synced.awaitUninterruptibly();
            }
            if (failure == null && appended) {
                if (log.index.end() > durableEnd) {
                    writeBatch(false);
                }
                writeBatch(true);
            }
        } finally {
            failure = new IOException("the stream is closed");
            synced.signalAll();
            lock.unlock();
        }
    }

    static long now() {
        Instant now = Instant.now();
        return TimeUnit.SECONDS.toNanos(now.getEpochSecond()) + now.getNano();
    }

    /** Adds records without waiting for the disk. Returns the last LSN. */
    long enqueue(List<SpriteRecord> records) throws IOException {
        for (SpriteRecord record : records) {
            if (!new Header(record.type(), 0, 0, record.timestampNs(), 0).takesLsn()) {
                throw MapSource.misfit("a stream writes its own checksums and dictionaries");
            }
            if (records.size() > 1 && record.body() instanceof Body.TypeRegistration) {
                throw MapSource.misfit("a registration is appended by itself");
            }
        }
        return locked(() -> store(records));
    }

    /** The last LSN, on disk or not. */
    long lastEnqueued() throws IOException {
        return locked(log.index::lastLsn);
    }

    /** Reads a record that may not be on disk yet. */
    SpriteRecord readEnqueued(long lsn) throws IOException {
        return locked(() -> reader.read(lsn));
    }

    /** Returns once the records up to this one are on disk. The first thread to need a sync does it for all. */
    void sync(long lsn) throws IOException {
        syncUntil(() -> durableLsn >= lsn);
    }

    void syncAll() throws IOException {
        long end = locked(log.index::end);
        syncUntil(() -> durableEnd >= end);
    }

    private void syncUntil(BooleanSupplier done) throws IOException {
        waiters.incrementAndGet();
        try {
            while (!done.getAsBoolean()) {
                joinOrWriteBatch(done);
            }
        } finally {
            waiters.decrementAndGet();
        }
    }

    /** Waits outside the lock, which would wake its waiters one after another. */
    private void joinOrWriteBatch(BooleanSupplier done) throws IOException {
        CompletableFuture<Boolean> mine = new CompletableFuture<>();
        CompletableFuture<Boolean> running;
        try {
            running = locked(() -> {
                if (!syncing && !done.getAsBoolean()) {
                    batch = mine;
                    writeBatch(false);
                }
                return batch;
            });
        } finally {
            mine.complete(true);
        }
        running.join();
    }

    /** Lets go of the lock while the disk works, so that the next batch can gather. */
    private void writeBatch(boolean last) throws IOException {
        syncing = true;
        try {
            // Writers that the last sync released are about to come back. Letting them in now saves them a whole sync.
            for (int turn = 0; !last && turn < MOST_YIELDS && log.index.lastLsn() - durableLsn < crowd; turn++) {
                lock.unlock();
                LockSupport.parkNanos(1);
                lock.lock();
            }
            requireSound();
            long lsn = log.index.lastLsn();
            long end = log.endBatch(last);
            lock.unlock();
            try {
                log.copies.sync();
            } finally {
                lock.lock();
            }
            requireSound();
            crowd = waiters.get();
            durableLsn = lsn;
            durableEnd = end;
        } catch (IOException e) {
            throw fail(e);
        } finally {
            syncing = false;
            synced.signalAll();
        }
        try {
            log.index.save(durableEnd);
        } catch (IOException e) {
            // The records are safe, and the index is only a cache. The next batch tries again.
        }
    }

    private long store(List<SpriteRecord> records) throws IOException {
        List<byte[]> stored = new ArrayList<>(records.size());
        long lsn = log.index.lastLsn();
        for (SpriteRecord record : records) {
            lsn += new Header(record.type(), 0, 0, record.timestampNs(), 0).takesLsn() ? 1 : 0;
            stored.add(codec.encode(record, lsn, true));
        }
        try {
            for (int i = 0; i < stored.size(); i++) {
                log.append(stored.get(i));
                codec.learn(
                        Header.at(stored.get(i), 0),
                        log.index.lastLsn(),
                        records.get(i).body());
                appended = true;
            }
        } catch (IOException e) {
            throw fail(e);
        }
        return lsn;
    }

    /** After a failed sync the cache may show bytes that the disk does not have, so they must not be found later. */
    private IOException fail(IOException cause) {
        if (failure == null) {
            failure = cause;
            try {
                log.copies.truncate(durableEnd);
            } catch (IOException also) {
                cause.addSuppressed(also);
            }
        }
        return cause;
    }

    private void requireSound() throws IOException {
        if (failure != null) {
            throw new IOException("the stream must be opened again: " + failure.getMessage(), failure);
        }
    }

    private interface Step<T> {
        T run() throws IOException;
    }

    private <T> T locked(Step<T> step) throws IOException {
        lock.lock();
        try {
            requireSound();
            return step.run();
        } finally {
            lock.unlock();
        }
    }
}
