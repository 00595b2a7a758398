package io.pleat.spritefs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.MemoryPool;
import io.pleat.core.Workspace;
import io.pleat.spritefs.internal.log.Disk;
import io.pleat.spritefs.internal.repository.RepositoryFiles;
import io.pleat.spritefs.internal.transactions.Environment;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever one caller is refused, another's open transaction goes on. */
class RefusalsTest {
    private static final Person AUTHOR = new Person("a", "a@example.com", 1);
    private static final int LARGEST = 1000;

    @TempDir
    Path folder;

    private final MemoryPool pool = new MemoryPool(64 << 20);
    private Repository repository;
    private Transaction bystander;

    @BeforeEach
    void beginTyping() throws IOException {
        open();
        Transaction setup = begin();
        setup.write("d/f", Content.of("one\ntwo\nthree\n"), false);
        commit(setup);
        bystander = begin();
        bystander.write("mine", Content.of("typed"), false);
    }

    @AfterEach
    void theBystanderCommits() throws IOException {
        assertThat(repository.isBroken()).isFalse();
        commit(bystander);
        assertThat(repository.view("main").read("mine")).isEqualTo(Content.of("typed"));
        repository.close();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1, Long.MIN_VALUE, Long.MAX_VALUE})
    void anLsnThatIsNotInTheLog(long lsn) {
        assertThat(refusal(() -> repository.viewAt(lsn)).reason()).isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(refusal(() -> repository.stepBack(lsn, "d/f")).reason()).isEqualTo(Reason.OUT_OF_RANGE);
    }

    @Test
    void aReadThatThrowsAnything() {
        assertThatThrownBy(() -> repository.view("main").read(null)).isInstanceOf(NullPointerException.class);
    }

    @Test
    void aMergedFileThatIsTooLarge() throws IOException {
        Transaction first = begin();
        Transaction second = begin();
        insert(first, 0, "x".repeat(600));
        first.write("other", Content.EMPTY, false);
        insert(second, 2, "y".repeat(600));
        commit(first);

        assertThat(refusal(() -> commit(second)))
                .isInstanceOf(LimitException.class)
                .hasMessageContaining("merging 'd/f'");
        assertThat(second.view().find("other")).isEmpty();
        second.edit("d/f", version(second), List.of(new Change(2, 1, 2, 600, "")));
        commit(second);
        assertThat(repository.view("main").read("d/f")).isEqualTo(Content.of("x".repeat(600) + "one\ntwo\nythree\n"));
    }

    @Test
    void aFolderWhoseListingIsTooLarge() throws IOException {
        Transaction transaction = begin();
        transaction.write("d/" + "n".repeat(LARGEST), Content.EMPTY, false);
        assertThat(refusal(() -> commit(transaction))).isInstanceOf(LimitException.class);
    }

    @Test
    void aRefusedRenameLeavesEditsThatStillMerge() throws IOException {
        Transaction first = begin();
        Transaction second = begin();
        insert(first, 0, "x");
        insert(second, 2, "y");
        second.write("file", Content.EMPTY, false);
        assertThat(refusal(() -> second.rename("d", "file/d")).reason()).isEqualTo(Reason.BAD_CHANGE);
        commit(first);
        commit(second);
        assertThat(repository.view("main").read("d/f")).isEqualTo(Content.of("xone\ntwo\nythree\n"));
    }

    @Test
    void memoryThatOthersHaveTaken() throws IOException {
        Transaction undone = begin();
        insert(undone, 0, "x".repeat(300));
        Transaction committed = begin();
        committed.write("d/g", Content.of("g"), false);
        try (Workspace others = new Workspace(pool)) {
            others.reserve(pool.capacity() - pool.used(), "other calls");
            assertThat(refusal(() -> insert(undone, 0, "x".repeat(5000))))
                    .hasMessageContaining("editing 'd/f', with 5314 characters");
            commit(committed);
            undone.rollback();
        }
        assertThat(repository.unsaved(1).get(0).paths()).containsExactly("d/f");
    }

    @Test
    void aLockIsNamedByTheLinesThatItCovers() throws IOException {
        Transaction holder = begin();
        holder.lock("d/f", 0, 1, Transaction.LockMode.EXCLUSIVE, Duration.ofHours(1));
        holder.lock("d/f", 1, 3, Transaction.LockMode.SHARED, Duration.ofHours(1));
        assertThat(refusal(() -> insert(begin(), 0, "x"))).hasMessageEndingWith("an exclusive lock on line 0 of 'd/f'");
        assertThat(refusal(() -> insert(begin(), 2, "x")))
                .hasMessageEndingWith("a shared lock on lines 1 to 2 of 'd/f'");
    }

    private void open() throws IOException {
        repository = new Repository(
                Disk.REAL,
                RepositoryFiles.in(folder),
                null,
                new Environment(System::nanoTime, LARGEST, new Workspace(pool)));
    }

    private Transaction begin() throws IOException {
        return repository.begin("main", "editor");
    }

    private static void commit(Transaction transaction) throws IOException {
        transaction.commit(AUTHOR, "work", List.of());
    }

    private static void insert(Transaction transaction, int line, String text) throws IOException {
        transaction.edit("d/f", version(transaction), List.of(new Change(line, 0, line, 0, text)));
    }

    private static Hash version(Transaction transaction) throws IOException {
        return transaction.view().find("d/f").orElseThrow().version();
    }

    private static FormatException refusal(ThrowingCallable refused) {
        return catchThrowableOfType(FormatException.class, refused);
    }
}
