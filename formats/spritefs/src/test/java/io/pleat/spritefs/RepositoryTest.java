package io.pleat.spritefs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import io.pleat.spritefs.Transaction.LockMode;
import io.pleat.spritefs.internal.log.Disk;
import io.pleat.spritefs.internal.repository.RepositoryFiles;
import io.pleat.spritefs.internal.transactions.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepositoryTest {
    private static final Person AUTHOR = new Person("a", "a@example.com", 1);
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    private final AtomicLong clock = new AtomicLong();
    private Repository repository;
    private Hash first;

    @BeforeEach
    void create() throws IOException {
        open();
        Transaction transaction = begin("setup");
        transaction.write("f", Content.of("a😀b\r\none\r\ntwo\r\nthree\r\n"), false);
        first = commit(transaction);
    }

    @AfterEach
    void close() throws IOException {
        repository.close();
    }

    @Test
    void countsUtf16AndRefusesAnEventWhole() throws IOException {
        Transaction transaction = begin("editor");
        Hash before = version(transaction);
        assertThat(reason(() -> transaction.edit(
                        "f", before, List.of(new Change(1, 0, 1, 0, "x"), new Change(0, 2, 0, 2, "x")))))
                .isEqualTo(Reason.BAD_CHANGE);
        transaction.edit("f", before, List.of(new Change(0, 3, 0, 3, "x")));
        assertThat(reason(() -> transaction.edit("f", before, List.of(new Change(0, 0, 0, 0, "y")))))
                .isEqualTo(Reason.CONFLICT);
        assertThat(text(repository.view("main"))).startsWith("a😀b");
        commit(transaction);
        assertThat(text(repository.view("main"))).startsWith("a😀xb\r\none");
    }

    @Test
    void mergesDifferentLinesAndRefusesTheSecondChangeToOne() throws IOException {
        Transaction above = begin("above");
        Transaction below = begin("below");
        Transaction same = begin("same");
        insert(above, 1, "new\r\n");
        insert(below, 3, "B");
        insert(same, 3, "S");
        commit(above);
        commit(below);
        assertThat(reason(() -> commit(same))).isEqualTo(Reason.CONFLICT);
        assertThat(text(repository.view("main"))).isEqualTo("a😀b\r\nnew\r\none\r\ntwo\r\nBthree\r\n");
    }

    @Test
    void aLockMovesWithItsLinesNamesItsHolderAndTimesOut() throws IOException {
        begin("holder").lock("f", 2, 3, LockMode.EXCLUSIVE, MINUTE);
        Transaction above = begin("above");
        insert(above, 1, "new\r\n");
        commit(above);
        Transaction other = begin("other");
        insert(other, 2, "free");
        assertThatThrownBy(() -> insert(other, 3, "x")).hasMessageContaining("holder");
        assertThatThrownBy(() -> other.remove("f")).hasMessageContaining("holder");
        clock.addAndGet(MINUTE.toNanos() + 1);
        insert(other, 3, "x");
        assertThat(text(other.view())).contains("freeone\r\nxtwo");
    }

    @Test
    void onlySharedLocksOverlapAndTheyEndWithTheirTransaction() throws IOException {
        Transaction one = begin("one");
        Transaction two = begin("two");
        one.lock("f", 1, 3, LockMode.SHARED, MINUTE);
        two.lock("f", 2, 4, LockMode.SHARED, MINUTE);
        assertThat(reason(() -> two.lock("f", 1, 2, LockMode.EXCLUSIVE, MINUTE)))
                .isEqualTo(Reason.CONFLICT);
        one.rollback();
        assertThat(two.lock("f", 1, 2, LockMode.EXCLUSIVE, MINUTE)).isPositive();
    }

    @Test
    void keepsHistoryAndUnsavedWorkWithoutItsCaches() throws IOException {
        repository.updateBranch("side", Hash.ZERO, first);
        Transaction side = repository.begin("side", "side");
        side.write("g", Content.of("g"), false);
        Hash second = commit(side);
        Hash merge = begin("merge").commit(AUTHOR, "merge", List.of(second));
        repository.tag("v1", first, AUTHOR, "");
        assertThat(reason(() -> repository.updateBranch("side", first, merge))).isEqualTo(Reason.CONFLICT);
        insert(begin("editor"), 0, "unsaved");
        repository.close();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".index")).toList()) {
                Files.delete(file);
            }
        }
        open();
        assertThat(log("main", "")).containsExactly(merge, second, first);
        assertThat(log("side", "f")).containsExactly(first);
        assertThat(repository.resolve("v1")).isEqualTo(first);
        assertThat(text(repository.viewAt(repository.unsaved(1).get(0).lsn()))).startsWith("unsaved");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../x", "/x", "a//b", "a/./b", "f/x"})
    void refusesPathsThatLeadElsewhere(String path) {
        assertThatThrownBy(() -> begin("editor").write(path, Content.EMPTY, false))
                .isInstanceOf(FormatException.class);
    }

    @Test
    void checksOutWhatItRecorded(@TempDir Path work) throws IOException {
        Path in = work.resolve("in");
        Files.createDirectories(in.resolve("empty"));
        Files.write(in.resolve("run"), Data.random(1, 5000));
        Files.setPosixFilePermissions(in.resolve("run"), PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.createSymbolicLink(in.resolve("link"), Path.of("../outside"));
        Transaction transaction = begin("recorder");
        Folders.record(in, transaction, path -> false, path -> {});
        commit(transaction);
        Path out = work.resolve("out");
        Folders.checkOut(repository.view("main"), out);
        assertThat(out.resolve("run")).hasSameBinaryContentAs(in.resolve("run")).isExecutable();
        assertThat(out.resolve("empty")).isEmptyDirectory();
        assertThat(out.resolve("f")).doesNotExist();
        assertThat(Files.readSymbolicLink(out.resolve("link"))).hasToString("../outside");
        assertThatThrownBy(() -> Folders.checkOut(repository.view("main"), out)).isInstanceOf(IOException.class);
    }

    private void open() throws IOException {
        repository = new Repository(
                Disk.REAL,
                RepositoryFiles.in(folder),
                null,
                new Environment(clock::get, Environment.MAX_OBJECT_BYTES, new Workspace()));
    }

    private List<Hash> log(String revision, String path) throws IOException {
        List<Hash> hashes = new ArrayList<>();
        Steps<CommitInfo> log = repository.log(revision, path);
        for (CommitInfo commit; (commit = log.next()) != null; ) {
            hashes.add(commit.hash());
        }
        return hashes;
    }

    private Transaction begin(String owner) throws IOException {
        return repository.begin("main", owner);
    }

    private static Hash commit(Transaction transaction) throws IOException {
        return transaction.commit(AUTHOR, "work", List.of());
    }

    private static void insert(Transaction transaction, int line, String text) throws IOException {
        transaction.edit("f", version(transaction), List.of(new Change(line, 0, line, 0, text)));
    }

    private static Hash version(Transaction transaction) throws IOException {
        return transaction.view().find("f").orElseThrow().version();
    }

    private static String text(View view) throws IOException {
        return view.read("f").text().orElseThrow();
    }

    private static Reason reason(ThrowingCallable refused) {
        return catchThrowableOfType(FormatException.class, refused).reason();
    }
}
