package io.pleat.spritefs.internal.records;

import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.internal.MeteredOutput;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Compresses a stream's records one by one. It gathers a few MiB at a time, trains a dictionary for each type that has
 * none or an old one, and keeps it if it saves more than it takes.
 */
public final class Packer {
    private static final int WINDOW_BYTES = 4 << 20;
    private static final long RETRAIN_BYTES = 64 << 20;
    private static final int BYTES_PER_RECORD = 96;

    private final OutputStream out;
    private final Level level;
    private final Workspace workspace;
    private final Dictionaries dictionaries;
    private final List<Stored> window = new ArrayList<>();

    /** For each type, how much input there had been when it was last trained. */
    private final Map<Integer, Long> trainedAt = new HashMap<>();

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Stored(Header header, byte[] body) {
        /** Whether an unpacker would take it for the packer's. */
        boolean needsMark() {
            return header.has(Header.COMPRESSED)
                    || header.isStorage(Header.DICTIONARY)
                    || header.isStorage(Header.PACK_MARK);
        }

        boolean isCompressible() {
            return header.takesLsn() && !header.has(Header.COMPRESSED | Header.ENCRYPTED);
        }
    }

    private Packer(OutputStream out, Level level, Dictionaries dictionaries, Workspace workspace) {
        this.out = out;
        this.level = level;
        this.dictionaries = dictionaries;
        this.workspace = workspace;
    }

    public static void pack(InputStream original, OutputStream packed, Level level, Workspace workspace)
            throws IOException {
        MeteredInput in = new MeteredInput(original);
        OutputStream out = new BufferedOutputStream(packed, 64 << 10);
        workspace.reserve(2L * WINDOW_BYTES, "training dictionaries");
        try (RecordScanner records = new RecordScanner(in, workspace);
                Dictionaries dictionaries = new Dictionaries(level, workspace)) {
            Packer packer = new Packer(out, level, dictionaries, workspace);
            out.write(PackMark.begin());
            for (long held = 0; records.next(); ) {
                packer.window.add(new Stored(records.header, records.body()));
                held += records.size() + BYTES_PER_RECORD;
                if (held >= WINDOW_BYTES) {
                    packer.writeWindow(records.offset);
                    held = 0;
                }
            }
            packer.writeWindow(records.offset);
        }
        out.write(PackMark.end(in.count(), in.crc32c()));
        out.flush();
    }

    /** Packed streams that have been joined give their originals, joined. */
    public static void unpack(InputStream packed, OutputStream original, Workspace workspace) throws IOException {
        OutputStream out = new BufferedOutputStream(original, 64 << 10);
        try (RecordScanner records = new RecordScanner(Inputs.notEmpty(packed), workspace)) {
            if (!records.next() || !PackMark.isBegin(records)) {
                throw new FormatException(
                        FormatException.Reason.UNSUPPORTED,
                        "this record stream has not been packed; spritefs dump reads it as it is",
                        0);
            }
            do {
                if (!PackMark.isBegin(records)) {
                    throw new FormatException(
                            FormatException.Reason.CORRUPT,
                            "records follow the end of the packed stream",
                            records.offset);
                }
                unpackOne(records, new MeteredOutput(out), workspace);
            } while (records.next());
        } finally {
            out.flush();
        }
    }

    private static void unpackOne(RecordScanner records, MeteredOutput out, Workspace workspace) throws IOException {
        try (Dictionaries dictionaries = new Dictionaries(Level.FAST, workspace)) {
            while (unpackRecord(records, dictionaries, out, workspace)) {}
        }
        if (!Arrays.equals(records.header.before(records.body()), PackMark.end(out.count(), out.crc32c()))) {
            throw new FormatException(
                    FormatException.Reason.CHECKSUM_MISMATCH, "the stream does not match its checksum", records.offset);
        }
    }

    /** Returns false at the mark that should be the end. */
    private static boolean unpackRecord(
            RecordScanner records, Dictionaries dictionaries, OutputStream out, Workspace workspace)
            throws IOException {
        requireNext(records);
        Header header = records.header;
        byte[] body = records.body();
        if (header.isStorage(Header.PACK_MARK)) {
            boolean verbatim = body.length == 1 + Integer.BYTES && body[0] == PackMark.VERBATIM;
            for (long left = verbatim ? Bytes.getUnsignedInt(body, 1) : 0; left > 0; left--) {
                requireNext(records);
                out.write(records.bytes, records.start, records.size());
            }
            return verbatim;
        }
        try {
            body = header.has(Header.COMPRESSED) ? dictionaries.decompress(body, workspace) : body;
            if (header.isStorage(Header.DICTIONARY)) {
                dictionaries.define(body);
                return true;
            }
        } catch (FormatException e) {
            throw records.located(e);
        }
        out.write(header.with(header.flags() & ~Header.COMPRESSED, body.length).before(body));
        return true;
    }

    private static void requireNext(RecordScanner records) throws IOException {
        if (!records.next()) {
            throw PackMark.missingEnd(records.offset);
        }
    }

    private void writeWindow(long inputBytes) throws IOException {
        Map<Integer, List<byte[]>> byType = new TreeMap<>();
        for (Stored record : window) {
            Long trained = trainedAt.get(record.header.type());
            if (record.isCompressible() && (trained == null || inputBytes - trained >= RETRAIN_BYTES)) {
                byType.computeIfAbsent(record.header.type(), type -> new ArrayList<>())
                        .add(record.body);
            }
        }
        for (Map.Entry<Integer, List<byte[]>> bodies : byType.entrySet()) {
            Optional<byte[]> dictionary =
                    Dictionaries.train(bodies.getKey(), Dictionaries.samplesOf(bodies.getValue()));
            if (dictionary.isPresent()) {
                trainedAt.put(bodies.getKey(), inputBytes);
                adoptIfItPays(bodies.getKey(), dictionary.get(), bodies.getValue());
            }
        }
        for (int i = 0, marked = 0; i < window.size(); i++) {
            if (i >= marked && window.get(i).needsMark()) {
                for (marked = i; marked < window.size() && window.get(marked).needsMark(); ) {
                    marked++;
                }
                out.write(PackMark.verbatim(marked - i));
            }
            Stored record = window.get(i);
            write(record.header, record.body, record.isCompressible());
        }
        window.clear();
    }

    private void adoptIfItPays(int type, byte[] dictionary, List<byte[]> bodies) throws IOException {
        try (Dictionaries trial = new Dictionaries(level, workspace)) {
            trial.define(dictionary);
            long cost = Header.BYTES + storedSize(trial, Header.DICTIONARY, List.of(dictionary));
            if (cost + storedSize(trial, type, bodies) < storedSize(dictionaries, type, bodies)) {
                write(Header.storage(Header.DICTIONARY, dictionary.length), dictionary, true);
                dictionaries.define(dictionary);
            }
        }
    }

    private static long storedSize(Dictionaries with, int type, List<byte[]> bodies) {
        return bodies.stream()
                .mapToLong(body -> Objects.requireNonNullElse(with.compressIfSmaller(type, body), body).length)
                .sum();
    }

    private void write(Header header, byte[] body, boolean compress) throws IOException {
        byte[] frame = compress ? dictionaries.compressIfSmaller(header.type(), body) : null;
        out.write(
                frame == null
                        ? header.before(body)
                        : header.with(header.flags() | Header.COMPRESSED, frame.length)
                                .before(frame));
    }
}
