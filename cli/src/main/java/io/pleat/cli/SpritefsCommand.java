package io.pleat.cli;

import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.FileRanges;
import io.pleat.spritefs.JsonLines;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.RecordReader;
import io.pleat.spritefs.StreamKind;
import io.pleat.spritefs.Verifier;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "spritefs",
        description = "Transaction logs and version history of edited files.",
        subcommands = {
            SpritefsCommand.Dump.class,
            SpritefsCommand.Load.class,
            SpritefsCommand.Verify.class,
            RepositoryCommands.Commit.class,
            RepositoryCommands.Log.class,
            RepositoryCommands.Checkout.class
        })
final class SpritefsCommand implements Job {
    /** What the commands on one stream share. */
    abstract static class OnStream implements Job {
        @Option(
                names = "--kind",
                paramLabel = "history|forward|backward",
                description = "Which stream it is. By default its name tells, or else its records.")
        @Nullable
        StreamKind kind;

        @Mixin
        KeyFlag key = new KeyFlag();

        Optional<StreamKind> namedKind(String file) {
            return Optional.ofNullable(kind).or(() -> StreamKind.ofName(new File(file).getName()));
        }

        static StreamKind kindOf(FileChannel stream, Workspace workspace) throws IOException {
            try (InputStream bare = ZstdEnvelope.unwrap(FileRanges.input(stream, 0), workspace)) {
                return StreamKind.ofRecords(bare, workspace)
                        .orElseThrow(() -> new IOException(
                                "neither its name nor its records tell which stream it is; say with --kind"));
            }
        }
    }

    @Command(
            name = "dump",
            description = "Print a stream's records as JSON Lines.",
            footer = {"%nExample:", "  pleat spritefs dump repo/history.stream"})
    static final class Dump extends OnStream {
        @Parameters(paramLabel = "FILE", description = "The stream; - is standard input.")
        String file = "";

        @Override
        public void run(Shell shell) throws IOException {
            Key secret = key.load();
            try (Workspace workspace = new Workspace();
                    Input in = Input.open(shell, file)) {
                long sealed = in.process(() -> {
                    Optional<StreamKind> named = namedKind(file);
                    try (FileChannel seekable = named.isPresent() ? null : in.seekable(workspace);
                            InputStream bare = ZstdEnvelope.unwrap(
                                    seekable == null ? in : FileRanges.input(seekable, 0), workspace);
                            RecordReader records = new RecordReader(
                                    bare,
                                    seekable == null ? named.orElseThrow() : kindOf(seekable, workspace),
                                    secret,
                                    workspace)) {
                        return JsonLines.dump(records, Output.standard(shell));
                    }
                });
                if (sealed > 0) {
                    shell.say("note: " + sealed
                            + " records are encrypted, and the key is missing; --key shows their fields");
                }
            }
        }
    }

    @Command(
            name = "load",
            description = "Make a stream of JSON Lines, as dump prints them.",
            footer = {"%nExample:", "  pleat spritefs load records.jsonl -o copy.hist"})
    static final class Load extends OnStream {
        @Parameters(paramLabel = "JSONL", description = "The records; - is standard input.")
        String file = "";

        @Option(
                names = {"-o", "--output"},
                paramLabel = "FILE",
                required = true,
                description = "The stream; - is standard output.")
        String output = "";

        @Mixin
        WriteFlags write = new WriteFlags();

        @Override
        public void run(Shell shell) throws IOException {
            Key secret = key.load();
            StreamKind known = namedKind(output).orElse(null);
            if (secret != null && known == null) {
                throw new UsageException("--key needs --kind, or an output whose name tells it");
            }
            try (Workspace workspace = new Workspace();
                    Input in = Input.open(shell, file);
                    Output out = Output.openBinary(shell, output, write.force, List.of(file))) {
                try (OutputStream stream = out.wrappedAsNamed(Level.FAST, workspace)) {
                    JsonLines.load(in, known, secret, stream, workspace);
                } catch (IOException e) {
                    throw Failure.of(in.name(), e);
                }
                out.commit();
            }
        }
    }

    @Command(
            name = "verify",
            description = "Check a stream or a repository.",
            footer = {"%nExample:", "  pleat spritefs verify repo --repair"})
    static final class Verify extends OnStream {
        @Parameters(paramLabel = "PATH", arity = "1..3", description = "A repository, a stream, or a stream's mirrors.")
        List<Path> paths = new ArrayList<>();

        @Option(
                names = "--repair",
                description = "Mend mirrors from each other, and cut a torn tail, keeping it aside.")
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
}
