package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Time;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A record stream in a file, or in several mirrors, that one writer holds by a lock. An append returns only once it is
 * on disk, and appends from several threads share a sync. A body is compressed where that is smaller, and encrypted if
 * there is a key.
 *
 * <p>After a write or a sync has failed, everything fails until the stream is opened again. Thread-safe.
 */
public final class DurableStream implements Closeable {
    private final BatchLog log;
    private final RecordCodec codec;
    private final SpanReader reader;
    private final GroupCommit group;

    DurableStream(
            Disk disk, List<Path> files, StreamKind kind, @Nullable Key key, boolean trustIndex, Workspace workspace)
            throws IOException {
        log = new BatchLog(disk, files, trustIndex);
        codec = new RecordCodec(kind, key, workspace);
        reader = new SpanReader(log, codec, workspace);
        group = new GroupCommit(log);
        long last = log.index.lastLsn();
        try {
            reader.learnDefinitions();
            // Otherwise plain records, or ones under another key, would be added to encrypted ones.
            if (last > 0 && reader.read(last).body() instanceof Body.Sealed) {
                throw RecordCodec.missingKey();
            }
            if (last > 0 && key != null && (reader.read(last).flags() & Header.ENCRYPTED) == 0) {
                throw new FormatException(Reason.BAD_KEY, "it is not encrypted, and a key cannot be added later");
            }
        } catch (IOException | RuntimeException e) {
            codec.close();
            log.close();
            throw e;
        }
    }

    /**
     * Opens a stream, creating it if need be, and checks all of it. A torn tail is cut and kept aside. Mirrors that
     * lack a batch get it from one that has it.
     *
     * @param files the stream's file, or each of its mirrors
     * @throws FormatException with {@link Reason#DATA_LOSS} and the offset, if a batch before the tail is sound in no
     *     copy
     */
    public static DurableStream open(List<Path> files, StreamKind kind, @Nullable Key key, Workspace workspace)
            throws IOException {
        return new DurableStream(Disk.REAL, files, kind, key, false, workspace);
    }

    /** The files in which opening kept what it cut. */
    public List<Path> tornTails() {
        return log.tornTails();
    }

    /** The mirrors to which opening copied batches. A crash can cause that, and so can a failing disk. */
    public List<Path> mendedMirrors() {
        return log.copies.mended();
    }

    /** Appends one record that follows the last, stamped now. Returns its LSN. */
    public long append(Body body) throws IOException {
        long lsn = group.locked(
                () -> enqueue(List.of(new SpriteRecord(0, 0, Time.epochNanos(), log.index.lastLsn(), body))));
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
                bodies.add(group.locked(() -> codec.layOut(body, new Header(recordType, 0, 0, 0, 0), place)));
                total += bodies.get(bodies.size() - 1).length;
            }
        }
        Optional<byte[]> dictionary = Dictionaries.train(recordType, Dictionaries.samplesOf(bodies));
        if (dictionary.isPresent()) {
            Body body = new Body.Opaque(Header.DICTIONARY, new Content(dictionary.get()));
            group.locked(() -> store(List.of(new SpriteRecord(0, 0, Header.STORAGE_STAMP, 0, body))));
            syncAll();
        }
        return dictionary.map(body -> body.length - 1).orElse(0);
    }

    /** The LSN of the last record that is on disk; 0 if there is none. */
    public long lastLsn() throws IOException {
        return group.durableLsn();
    }

    /** Reads a record. Reading neighbours in turn, forward or backward, is cheap. */
    public SpriteRecord read(long lsn) throws IOException {
        return group.locked(() -> {
            long last = lastLsn();
            if (lsn < 1 || lsn > last) {
                throw new FormatException(Reason.OUT_OF_RANGE, "there is no record " + lsn + " among " + last);
            }
            return reader.read(lsn);
        });
    }

    /** Waits up to {@code timeout} for a record to be on disk. Returns whether it is. */
    public boolean await(long lsn, Duration timeout) throws IOException {
        return group.await(lsn, timeout);
    }

    /** Whether it has failed or been closed. */
    public boolean isBroken() {
        return group.isBroken();
    }

    @Override
    public synchronized void close() throws IOException {
        try (log;
                codec) {
            group.finish();
        }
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
        return group.locked(() -> store(records));
    }

    /** The last LSN, on disk or not. */
    long lastEnqueued() throws IOException {
        return group.locked(log.index::lastLsn);
    }

    /** Reads a record that may not be on disk yet. */
    SpriteRecord readEnqueued(long lsn) throws IOException {
        return group.locked(() -> reader.read(lsn));
    }

    /** Returns once the records up to this one are on disk. The first thread to need a sync does it for all. */
    void sync(long lsn) throws IOException {
        group.sync(lsn);
    }

    void syncAll() throws IOException {
        group.syncAll();
    }

    private long store(List<SpriteRecord> records) throws IOException {
        List<byte[]> stored = new ArrayList<>(records.size());
        long lsn = log.index.lastLsn();
        for (SpriteRecord record : records) {
            lsn += new Header(record.type(), 0, 0, record.timestampNs(), 0).takesLsn() ? 1 : 0;
            stored.add(codec.encode(record, lsn, true));
        }
        if (stored.isEmpty()) {
            return lsn;
        }
        return group.appending(() -> {
            for (int i = 0; i < stored.size(); i++) {
                log.append(stored.get(i));
                codec.learn(
                        Header.at(stored.get(i), 0),
                        log.index.lastLsn(),
                        records.get(i).body());
            }
            return log.index.lastLsn();
        });
    }
}
