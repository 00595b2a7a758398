package io.pleat.cli.spritefs;

import io.pleat.cli.shell.Shell;
import io.pleat.core.internal.files.FileNames;
import io.pleat.spritefs.CommitInfo;
import io.pleat.spritefs.Folders;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.Steps;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "log",
        description = "List commits, newest first: hash, time, author and the message's first line.",
        footer = {"%nExample:", "  pleat spritefs log repo --path src/main.rs"})
final class LogCommand extends RepositoryCommand {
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
        Steps<CommitInfo> log = repository.log(revision, Folders.pathOf(FileNames.toPath(path)));
        for (CommitInfo commit; (commit = log.next()) != null; ) {
            Instant time = Instant.ofEpochSecond(
                    TimeUnit.NANOSECONDS.toSeconds(commit.author().timestampNs()));
            shell.print(commit.hash() + "  " + time + "  " + commit.author().name() + "  "
                    + commit.message().lines().findFirst().orElse(""));
        }
    }
}
