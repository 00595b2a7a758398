package io.pleat.cli.spritefs;

import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Time;
import io.pleat.spritefs.Folders;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.Person;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "commit",
        description = "Record a folder, making the repository at first use, and print the commit's hash.",
        footer = {"%nExample:", "  pleat spritefs commit repo project -m 'First draft'"})
final class CommitCommand extends RepositoryCommand {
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
            for (Folders.Notice notice : Folders.record(folder.toRealPath(), transaction, repository::holds)) {
                if (notice.isLeftOut()) {
                    shell.leaveOut(notice.file(), notice.message());
                } else {
                    shell.warn(notice.file(), notice.message());
                }
            }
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
