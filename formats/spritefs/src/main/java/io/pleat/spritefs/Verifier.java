package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.spritefs.BatchScanner.Batch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks a stream or a repository, and mends what can be mended without losing a byte. */
public final class Verifier {
    /**
     * Something that is wrong.
     *
     * @param file where
     * @param message what, with the offset
     * @param repaired whether it has been put right
     */
    public record Finding(Path file, String message, boolean repaired) {}

    private final boolean repair;
    private final @Nullable Key key;
    private final Workspace workspace;
    private final List<Finding> findings = new ArrayList<>();
    private long records;
    private long sealed;
    private long batches;

    /** Without a key, encrypted records are checked by their batches' checksums alone. */
    public Verifier(boolean repair, @Nullable Key key, Workspace workspace) {
        this.repair = repair;
        this.key = key;
        this.workspace = workspace;
    }

    public List<Finding> findings() {
        return List.copyOf(findings);
    }

    public long records() {
        return records;
    }

    /** How many of the records could not be decrypted, for want of a key. */
    public long sealed() {
        return sealed;
    }

    /** How many batches matched their checksums. A stream with none has been checked only for its structure. */
    public long batches() {
        return batches;
    }

    /**
     * Checks one stream, given as its file or its mirrors. Repairing cuts a torn tail, keeping it aside, and mends
     * mirrors.
     */
    public void checkStream(List<Path> files, StreamKind kind) throws IOException {
        List<Path> present = files.stream().filter(Files::exists).toList();
        if (present.isEmpty()) {
            findings.add(new Finding(files.get(0), "it is missing", false));
            return;
        }
        files.stream()
                .filter(Files::notExists)
                .forEach(file -> findings.add(new Finding(file, "this mirror is missing", repair)));
        try (Copies copies = new Copies(repair ? Disk.REAL : RealFile::openToRead, repair ? files : present)) {
            long end = checkBatches(copies);
            checkRecords(copies, end, kind);
        }
    }

    /** Checks a repository's streams and, if they are sound and can be read, the objects of every commit. */
    public void checkRepository(Path folder) throws IOException {
        RepositoryFiles files = RepositoryFiles.existing(folder);
        if (repair) {
            files.claimMirrors();
        }
        checkStream(files.stream(StreamKind.HISTORY), StreamKind.HISTORY);
        checkStream(files.stream(StreamKind.FORWARD), StreamKind.FORWARD);
        boolean canRebuild = repair && sealed == 0 && findings.stream().allMatch(Finding::repaired);
        checkStream(files.stream(StreamKind.BACKWARD), StreamKind.BACKWARD);
        if (canRebuild && !findings.stream().allMatch(Finding::repaired)) {
            // Opening makes it again from the forward stream.
            Path backward = files.stream(StreamKind.BACKWARD).get(0);
            if (Files.exists(backward)) {
                Files.move(backward, Path.of(backward + ".damaged-" + System.currentTimeMillis()));
            }
            findings.replaceAll(finding -> new Finding(finding.file(), finding.message(), true));
        }
        if (sealed == 0 && findings.stream().allMatch(Finding::repaired)) {
            try (Repository repository = Repository.open(folder, key, workspace)) {
                repository.checkObjects();
            } catch (FormatException e) {
                findings.add(new Finding(folder, String.valueOf(e.getMessage()), false));
            }
        }
    }

    /** Returns how far there are records to read. */
    private long checkBatches(Copies copies) throws IOException {
        BatchScanner scanner = new BatchScanner(copies.files, 0, 0);
        Set<Integer> reported = new HashSet<>();
        for (Batch batch; (batch = scanner.next()) != null; ) {
            copies.note(batch);
            for (int i = 0; i < copies.files.size(); i++) {
                if (!batch.isSoundIn(i) && reported.add(i)) {
                    findings.add(new Finding(
                            copies.paths.get(i),
                            "this mirror is damaged or behind, and can be repaired from another; the first bad batch is at byte "
                                    + batch.start(),
                            repair));
                }
            }
            if (repair) {
                copies.mend(batch, scanner);
            }
        }
        long end = scanner.offset();
        if (scanner.isDamaged()) {
            Header first = scanner.header(0, 0);
            if (first == null || !first.isStorage(Header.PACK_MARK)) {
                findings.add(new Finding(
                        copies.paths.get(0),
                        "it is damaged: the batch at byte " + end + " does not match its checksum",
                        false));
                return end;
            }
        }
        if (end == 0) {
            return copies.files.get(0).size();
        }
        for (int i = 0; i < copies.files.size(); i++) {
            if (copies.files.get(i).size() > end) {
                findings.add(new Finding(
                        copies.paths.get(i), "its tail, from byte " + end + ", is torn or damaged", repair));
            }
        }
        if (repair) {
            copies.cutAside(end);
            copies.sync();
        }
        return end;
    }

    private void checkRecords(Copies copies, long end, StreamKind kind) throws IOException {
        try (RecordReader reader = new RecordReader(contents(copies, end), kind, key, workspace)) {
            for (SpriteRecord record; (record = reader.next()) != null; ) {
                records += record.lsn() == 0 ? 0 : 1;
                sealed += record.body() instanceof Body.Sealed ? 1 : 0;
            }
            batches += reader.batches();
            if (reader.isPacked()) {
                Packer.unpack(contents(copies, end), OutputStream.nullOutputStream(), workspace);
            }
        } catch (FormatException e) {
            findings.add(new Finding(copies.paths.get(0), String.valueOf(e.getMessage()), false));
        }
    }

    private static InputStream contents(Copies copies, long end) {
        return new BulkInputStream() {
            private long position;

            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                int count = (int) Math.min(length, end - position);
                System.arraycopy(copies.read(position, count), 0, bytes, offset, count);
                position += count;
                return count == 0 ? -1 : count;
            }
        };
    }
}
