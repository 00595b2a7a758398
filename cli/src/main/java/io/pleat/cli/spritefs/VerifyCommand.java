package io.pleat.cli.spritefs;

import io.pleat.cli.io.Ticker;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Workspace;
import io.pleat.spritefs.StreamKind;
import io.pleat.spritefs.Verifier;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "verify",
        description = "Check a stream or a repository.",
        footer = {"%nExample:", "  pleat spritefs verify repo --repair"})
final class VerifyCommand extends StreamCommand {
    @Parameters(paramLabel = "PATH", arity = "1..3", description = "A repository, a stream, or a stream's mirrors.")
    List<Path> paths = new ArrayList<>();

    @Option(names = "--repair", description = "Mend mirrors from each other, and cut a torn tail, keeping it aside.")
    boolean repair;

    @Override
    public void run(Shell shell) throws IOException {
        Path first = paths.get(0);
        try (Workspace workspace = new Workspace()) {
            Verifier verifier = new Verifier(repair, key.load(), workspace);
            try (Ticker unused = new Ticker(shell, true)) {
                check(verifier, workspace);
            } catch (IOException e) {
                throw Failure.of(first, e);
            }
            for (Verifier.Finding finding : verifier.findings()) {
                if (finding.repaired()) {
                    shell.say(finding.file() + ": repaired: " + finding.message());
                } else {
                    shell.fail(new Failure(finding.file(), finding.message()));
                }
            }
            if (!shell.hasFailed()) {
                shell.print(first + ": sound, " + verifier.records() + " records"
                        + (verifier.batches() == 0
                                ? "; it has no batch checksums"
                                : " in " + verifier.batches() + " batches")
                        + (verifier.sealed() == 0
                                ? ""
                                : "; " + verifier.sealed() + " are encrypted, and the key is missing"));
            }
        }
    }

    private void check(Verifier verifier, Workspace workspace) throws IOException {
        if (Files.isDirectory(paths.get(0))) {
            verifier.checkRepository(paths.get(0));
            return;
        }
        Path present = paths.stream().filter(Files::exists).findFirst().orElse(paths.get(0));
        Optional<StreamKind> named = namedKind(present.toString());
        try (FileChannel stream = FileChannel.open(present)) {
            named = named.isPresent() ? named : Optional.of(kindOf(stream, workspace));
        }
        verifier.checkStream(paths, named.get());
    }
}
