package io.pleat.cli.spritefs;

import io.pleat.cli.io.Ticker;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Workspace;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.Repository;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

abstract class RepositoryCommand implements Job {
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
            repository.tornTails().forEach(tail -> shell.warn(tail, "holds the end of a write that was cut off"));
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
