package io.pleat.cli;

import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.Inputs;
import io.pleat.savestream.SavestreamFormat;
import io.pleat.savestream.SavestreamOptions;
import io.pleat.savestream.SavestreamReader;
import io.pleat.savestream.SavestreamWriter;
import io.pleat.savestream.State;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "savestream",
        description = "Series of v86 emulator states.",
        subcommands = {
            SavestreamCommand.Encode.class,
            SavestreamCommand.Append.class,
            SavestreamCommand.Decode.class,
            SavestreamCommand.Trim.class,
            SavestreamCommand.Info.class
        })
final class SavestreamCommand implements Job {
    /** What encode and append share. */
    abstract static class Adding implements Job {
        @Option(names = "--plain", description = "Write what the Python program would: no checksums.")
        boolean plain;

        @Mixin
        LevelFlag level = new LevelFlag();

        void create(Shell shell, List<String> inputs, String output, WriteFlags write) throws IOException {
            SavestreamOptions options = new SavestreamOptions(plain, !Output.asksForZstd(output), level.value);
            try (Output out = Output.openBinary(shell, output, write.force, inputs);
                    Workspace workspace = new Workspace();
                    SavestreamWriter writer = SavestreamWriter.create(out, options, workspace)) {
                addAll(shell, writer, inputs, write.quiet);
                writer.finish();
                write.commit(shell, out, "savestream of " + writer.length(), writer.addedBytes());
            }
        }

        static void addAll(Shell shell, SavestreamWriter writer, List<String> inputs, boolean quiet)
                throws IOException {
            boolean anyCompressed = false;
            for (String name : inputs) {
                try (Input in = Input.open(shell, name)) {
                    byte[] head = in.readNBytes(Integer.BYTES);
                    anyCompressed |= ZstdEnvelope.isWrapped(head);
                    if (in.process(() -> writer.add(Inputs.prepend(head, in))) == 0) {
                        throw new Failure(in.name(), "is empty, not a v86 state");
                    }
                }
            }
            if (anyCompressed && !quiet) {
                shell.say("note: states that were compressed with zstd will decode as raw states");
            }
        }
    }

    @Command(
            name = "encode",
            description = "Make a savestream of states, raw or compressed with zstd. They decode as raw states.",
            footer = {"%nExample:", "  pleat savestream encode state-*.bin session.savestream.zst"})
    static final class Encode extends Adding {
        @Parameters(
                paramLabel = "IN... OUT",
                arity = "2..*",
                hideParamSyntax = true,
                description = "The states, then the output, which is put inside zstd if it ends in .zst.")
        List<String> files = new ArrayList<>();

        @Mixin
        WriteFlags write = new WriteFlags();

        @Override
        public void run(Shell shell) throws IOException {
            List<String> inputs = files.subList(0, files.size() - 1);
            String output = files.get(files.size() - 1);
            Input.requireAll(inputs);
            if (Input.isFile(output) && isState(output)) {
                throw new UsageException(output + " is a v86 state; name the output after the states");
            }
            create(shell, inputs, output, write);
        }

        /** With a pattern for the states and no output, the last state would be overwritten. */
        private static boolean isState(String file) {
            try (Workspace workspace = new Workspace();
                    InputStream in = new FileInputStream(file);
                    InputStream raw = ZstdEnvelope.unwrap(in, workspace)) {
                return Formats.forPlain(raw, "").format() instanceof SavestreamFormat;
            } catch (IOException unreadable) {
                return false;
            }
        }
    }

    @Command(
            name = "append",
            description = "Add states to a savestream in place. After a crash it has all of them or none.",
            footer = {"%nExample:", "  pleat savestream append session.savestream.zst latest.bin"})
    static final class Append extends Adding {
        @Parameters(
                index = "0",
                paramLabel = "STREAM",
                description = "The savestream. It is made if it does not exist.")
        String stream = "";

        @Parameters(index = "1..*", arity = "1..*", paramLabel = "IN", description = "The states.")
        List<String> inputs = new ArrayList<>();

        @Option(
                names = {"-q", "--quiet"},
                description = "Say nothing unless something fails.")
        boolean quiet;

        @Override
        public void run(Shell shell) throws IOException {
            if (stream.equals(Input.DASH)) {
                throw new UsageException("STREAM must be a file");
            }
            Input.requireAll(inputs);
            Path path = Input.path(stream);
            if (Files.notExists(path)) {
                WriteFlags write = new WriteFlags();
                write.quiet = quiet;
                create(shell, inputs, stream, write);
                return;
            }
            try (Workspace workspace = new Workspace();
                    SavestreamWriter writer = SavestreamWriter.append(
                            path, SavestreamOptions.DEFAULT.withPlain(plain).withLevel(level.value), workspace)) {
                addAll(shell, writer, inputs, quiet);
                writer.finish();
                if (!quiet) {
                    shell.say(stream + ": now a savestream of " + writer.length());
                }
            } catch (IOException e) {
                throw Failure.of(stream, e);
            }
        }
    }

    @Command(
            name = "decode",
            description = "Write the raw states as DIR/state_0000.bin and so on. Those before a fault are kept.",
            footer = {"%nExample:", "  pleat savestream decode session.savestream.zst states --index -1"})
    static final class Decode implements Job {
        @Parameters(index = "0", paramLabel = "IN", description = "The savestream; - is standard input.")
        String input = "";

        @Parameters(index = "1", paramLabel = "DIR", description = "The folder, made if need be; - is standard output.")
        String folder = "";

        @Option(
                names = "--index",
                paramLabel = "N",
                description = "Only this state. A negative index counts from the end.")
        @Nullable
        Integer index;

        @Mixin
        WriteFlags write = new WriteFlags();

        @Override
        public void run(Shell shell) throws IOException {
            try (Input in = Input.open(shell, input);
                    Workspace workspace = new Workspace()) {
                int count = in.process(() -> decode(shell, in, workspace));
                if (!write.quiet && !folder.equals(Input.DASH)) {
                    shell.say(folder + ": " + count + (count == 1 ? " state" : " states"));
                }
            }
        }

        private int decode(Shell shell, Input in, Workspace workspace) throws IOException {
            try (InputStream bare = new ReadAhead(ZstdEnvelope.unwrap(in, workspace));
                    SavestreamReader reader = new SavestreamReader(bare, workspace)) {
                if (index != null) {
                    save(shell, reader.get(index));
                    return 1;
                }
                for (State state; (state = reader.next()) != null; ) {
                    save(shell, state);
                }
                return reader.length();
            }
        }

        private void save(Shell shell, State state) throws IOException {
            if (folder.equals(Input.DASH)) {
                state.writeTo(Output.standard(shell));
                return;
            }
            Path target = Failure.about(folder, () -> Files.createDirectories(Input.path(folder)));
            String number = Integer.toString(state.index());
            String name = "state_" + "0".repeat(Math.max(0, 4 - number.length())) + number + ".bin";
            try (Output out = Output.open(shell, target.resolve(name).toString(), write.force, List.of(input))) {
                state.open().transferTo(out);
                out.commit();
            }
        }
    }

    @Command(
            name = "trim",
            description = "Keep a range of states, as in a Python slice.",
            footer = {"%nExample:", "  pleat savestream trim session.savestream.zst last-ten.savestream.zst -10"})
    static final class Trim implements Job {
        @Parameters(index = "0", paramLabel = "IN", description = "The savestream; - is standard input.")
        String input = "";

        @Parameters(
                index = "1",
                paramLabel = "OUT",
                description = "The output, which is put inside zstd if it ends in .zst.")
        String output = "";

        @Parameters(index = "2", paramLabel = "START", description = "The first state to keep.")
        int start;

        @Parameters(
                index = "3",
                arity = "0..1",
                paramLabel = "END",
                description = "The first state to leave out (default: none).")
        int end = Integer.MAX_VALUE;

        @Mixin
        LevelFlag level = new LevelFlag();

        @Mixin
        WriteFlags write = new WriteFlags();

        @Override
        public void run(Shell shell) throws IOException {
            try (Input in = Input.open(shell, input);
                    Output out = Output.openBinary(shell, output, write.force, List.of(input));
                    Workspace workspace = new Workspace();
                    SavestreamReader reader = in.process(() -> new SavestreamReader(in, workspace))) {
                SavestreamOptions options = SavestreamOptions.DEFAULT
                        .withBare(!Output.asksForZstd(output))
                        .withLevel(level.value);
                int count = in.process(() -> SavestreamWriter.trim(reader, start, end, out, options, workspace));
                out.commit();
                if (out.isFile() && !write.quiet) {
                    shell.say(output + ": savestream of " + count);
                }
            }
        }
    }

    @Command(
            name = "info",
            description = "List the number of states, and each frame's size, new blocks and ratio.",
            footer = {"%nExample:", "  pleat savestream info session.savestream.zst"})
    static final class Info implements Job {
        @Parameters(paramLabel = "IN", description = "The savestream; - is standard input.")
        String input = "";

        @Option(names = "--json", description = "Print one JSON object.")
        boolean json;

        @Override
        public void run(Shell shell) throws IOException {
            Report report;
            try (Input in = Input.open(shell, input);
                    Workspace workspace = new Workspace()) {
                report = in.process(() -> new SavestreamFormat().inspect(in, workspace));
            }
            Reports.print(shell, report, json, input);
        }
    }
}
