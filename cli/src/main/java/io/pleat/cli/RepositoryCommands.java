package io.pleat.cli;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Time;
import io.pleat.spritefs.CommitInfo;
import io.pleat.spritefs.Folders;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.Person;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.Steps;
import io.pleat.spritefs.Transaction;
import io.pleat.spritefs.View;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The SpriteFS commands that work on a repository. */
final class RepositoryCommands {
    private RepositoryCommands() {}

    abstract static class OnRepository implements Job {
        @Parameters(index = "0", paramLabel = "REPO", description = "The repository's folder.")
        Path repo = Path.of("");

        @Mixin
        KeyFlag key = new KeyFlag();

        @Override
        public void run(Shell shell) throws IOException {
            Key secret = key.load();
            try (Ticker unused = new Ticker(shell, showsProgress());
                    Workspace workspace = new Workspace();
                    Repository repository = open(secret, workspace)) {
                repository.mendedMirrors().forEach(mirror -> shell.say(mirror + ": mended from another mirror"));
                run(shell, repository);
            } catch (FileSystemException e) {
                throw e;
            } catch (IOException e) {
                throw Failure.of(repo, e);
            }
        }

        Repository open(@Nullable Key secret, Workspace workspace) throws IOException {
            return Repository.open(repo, secret, workspace);
        }

        boolean showsProgress() {
            return true;
        }

        abstract void run(Shell shell, Repository repository) throws IOException;
    }

    @Command(
            name = "commit",
            description = "Record a folder, making the repository at first use, and print the commit's hash.",
            footer = {"%nExample:", "  pleat spritefs commit repo project -m 'First draft'"})
    static final class Commit extends OnRepository {
        @Parameters(
                index = "1",
                paramLabel = "DIR",
                description = "The folder to record. The repository is left out if it lies inside.")
        Path folder = Path.of("");

        @Option(
                names = {"-m", "--message"},
                paramLabel = "MESSAGE",
                required = true,
                description = "Why.")
        String message = "";

        @Option(
                names = "--branch",
                paramLabel = "NAME",
                description = "Where to commit (default: main). A new branch starts empty.")
        String branch = "main";

        @Option(names = "--author", paramLabel = "NAME", description = "Who (default: the user's name).")
        String author = System.getProperty("user.name", "");

        @Option(names = "--email", paramLabel = "ADDRESS", description = "The author's address.")
        String email = "";

        @Option(
                names = "--mirror",
                paramLabel = "DIR",
                description = "For a new repository, given three times: where its history's mirrors go.")
        List<Path> mirrors = new ArrayList<>();

        @Override
        Repository open(@Nullable Key secret, Workspace workspace) throws IOException {
            if (!Files.isDirectory(folder)) {
                throw new Failure(folder, "no such folder");
            }
            if (Files.exists(repo) && Files.isSameFile(repo, folder)) {
                throw new UsageException("the repository and the folder to record must differ");
            }
            if (!Repository.exists(repo)) {
                return Repository.create(repo, mirrors, secret, workspace);
            }
            return super.open(secret, workspace);
        }

        @Override
        void run(Shell shell, Repository repository) throws IOException {
            // Its own may be named again, as when a first commit that failed is repeated.
            for (Path mirror : mirrors) {
                if (!Files.exists(mirror) || !repository.holds(mirror.toRealPath())) {
                    throw new UsageException("--mirror is only for a new repository");
                }
            }
            try (Transaction transaction = repository.begin(branch, author)) {
                Folders.record(
                        folder.toRealPath(),
                        transaction,
                        repository::holds,
                        special -> shell.say(special + ": left out, since it is a pipe, socket or device"));
                Hash head = repository.branches().get(branch);
                if (head != null && !transaction.hasChanges()) {
                    shell.say("nothing has changed");
                    shell.print(head.toString());
                    return;
                }
                long now = Time.epochNanos();
                shell.print(transaction
                        .commit(new Person(author, email, now), message, List.of())
                        .toString());
            }
        }
    }

    @Command(
            name = "log",
            description = "List commits, newest first: hash, time, author and the message's first line.",
            footer = {"%nExample:", "  pleat spritefs log repo --path src/main.rs"})
    static final class Log extends OnRepository {
        @Parameters(
                index = "1",
                arity = "0..1",
                paramLabel = "REV",
                description = "A branch, a tag or a commit (default: main).")
        String revision = "main";

        @Option(names = "--path", paramLabel = "PATH", description = "Only commits that changed this file or folder.")
        String path = "";

        /** A pager may hold it up for any time, on the same terminal. */
        @Override
        boolean showsProgress() {
            return false;
        }

        @Override
        void run(Shell shell, Repository repository) throws IOException {
            Steps<CommitInfo> log = repository.log(revision, path.replaceFirst("/$", ""));
            for (CommitInfo commit; (commit = log.next()) != null; ) {
                Instant time = Instant.ofEpochSecond(
                        TimeUnit.NANOSECONDS.toSeconds(commit.author().timestampNs()));
                shell.print(commit.hash() + "  " + time + "  " + commit.author().name() + "  "
                        + commit.message().lines().findFirst().orElse(""));
            }
        }
    }

    @Command(
            name = "checkout",
            description = "Write a revision's files into a folder that is empty or missing.",
            footer = {"%nExample:", "  pleat spritefs checkout repo main restored"})
    static final class Checkout extends OnRepository {
        @Parameters(
                index = "1",
                paramLabel = "REV",
                description = "A branch, a tag, 8 or more digits of a commit, or @ and an LSN.")
        String revision = "";

        @Parameters(index = "2", paramLabel = "DIR", description = "Where the files go.")
        Path folder = Path.of("");

        @Override
        void run(Shell shell, Repository repository) throws IOException {
            View view = revision.matches("@\\d{1,18}")
                    ? repository.viewAt(Long.parseLong(revision.substring(1)))
                    : repository.view(revision);
            // On Ctrl-C the checkout is interrupted, and gets the time to take back what it has written.
            Thread worker = Thread.currentThread();
            CountDownLatch done = new CountDownLatch(1);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> interruptAndWait(worker, done)));
            try {
                Folders.checkOut(view, folder);
            } finally {
                done.countDown();
            }
        }

        private static void interruptAndWait(Thread worker, CountDownLatch done) {
            try {
                if (done.getCount() > 0) {
                    worker.interrupt();
                    done.await();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
