package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.dedup.Chunk;
import io.pleat.dedup.DedupIndex;
import io.pleat.dedup.DedupInputStream;
import io.pleat.dedup.DedupOptions;
import io.pleat.dedup.DedupOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "dedup",
        description = "Large streams with far-apart repeats.",
        subcommands = {DedupCommand.Encode.class, DedupCommand.Decode.class, DedupCommand.Chunks.class})
final class DedupCommand implements Job {
    /** What encode and chunks share. */
    abstract static class Cutting implements Job {
        @Parameters(
                paramLabel = "FILE",
                description = "The inputs; standard input if none, or for -. A block never spans two.")
        List<String> files = new ArrayList<>();

        @Option(names = "--fixed", description = "Cut blocks of one size, and not where the content says.")
        boolean fixed;

        @Option(
                names = "--block-size",
                paramLabel = "SIZE",
                converter = ByteSize.class,
                description = "The fixed size (default: 4K), or else the largest (default: 16K).")
        @Nullable
        Long blockSize;

        @Option(
                names = "--reach",
                paramLabel = "SIZE",
                converter = ByteSize.class,
                description = "Find a repeat at least this far back (default: 256M).")
        long reach = DedupOptions.DEFAULT.reachBytes();

        DedupOptions options() {
            int usual = (fixed ? DedupOptions.FIXED : DedupOptions.DEFAULT).maxBlockBytes();
            int size = blockSize == null ? usual : ByteSize.toInt(blockSize, "--block-size");
            return UsageException.unlessInvalid(() -> new DedupOptions(fixed, size, reach));
        }

        /** Returns the size of the inputs. */
        long addAll(Shell shell, DedupOutputStream blocks) throws IOException {
            long total = 0;
            for (String name : Input.orStandard(files)) {
                try (Input in = Input.open(shell, name)) {
                    total += blocks.transferFrom(in);
                }
                blocks.split();
            }
            blocks.finish();
            return total;
        }
    }

    @Command(
            name = "encode",
            description = "Deduplicate files into one stream, or with --index into an index and its data.",
            footer = {"%nExample:", "  pleat dedup encode monday.tar tuesday.tar -o week.dedup.zst"})
    static final class Encode extends Cutting {
        @Option(
                names = {"-o", "--output"},
                paramLabel = "OUT",
                required = true,
                description = "The stream or the data, put inside zstd if it ends in .zst; - is standard output.")
        String output = "";

        @Option(names = "--index", paramLabel = "IDX", description = "Write format 1, with its index here.")
        @Nullable
        String index;

        @Mixin
        LevelFlag level = new LevelFlag();

        @Mixin
        WriteFlags write = new WriteFlags();

        @Override
        public void run(Shell shell) throws IOException {
            DedupOptions options = options();
            List<String> inputs = Input.orStandard(files);
            if (index != null
                    && Input.path(index)
                            .toAbsolutePath()
                            .normalize()
                            .equals(Input.path(output).toAbsolutePath().normalize())) {
                throw new UsageException("the index and the data need different names");
            }
            Input.requireAll(inputs);
            try (Workspace workspace = new Workspace();
                    Output out = Output.openBinary(shell, output, write.force, inputs);
                    Output indexOut = index == null ? null : Output.openBinary(shell, index, write.force, inputs)) {
                long plainBytes;
                try (OutputStream data = out.wrappedAsNamed(level.value, workspace);
                        OutputStream entries =
                                indexOut == null ? null : indexOut.wrappedAsNamed(level.value, workspace)) {
                    plainBytes = addAll(
                            shell,
                            entries == null
                                    ? DedupOutputStream.stream(data, options, workspace)
                                    : DedupOutputStream.indexed(entries, data, options, workspace));
                }
                write.commit(shell, out, "dedup", plainBytes);
                if (indexOut != null) {
                    indexOut.commit();
                }
            }
            if (index == null && options.declaredReachBytes() > DedupInputStream.DEFAULT_REACH_LIMIT && !write.quiet) {
                shell.say("note: with this reach, reading needs 'dedup decode --memory " + options.declaredReachBytes()
                        + "'");
            }
        }
    }

    @Command(
            name = "decode",
            description = "Restore a stream, or with --index any range of format 1.",
            footer = {"%nExample:", "  pleat dedup decode week.dedup.zst -o week.tar"})
    static final class Decode implements Job {
        @Parameters(paramLabel = "IN", description = "The stream or the data; - is standard input.")
        String input = "";

        @Option(names = "--index", paramLabel = "IDX", description = "The index, if IN is the data of format 1.")
        @Nullable
        String index;

        @Option(
                names = {"-o", "--output"},
                paramLabel = "OUT",
                description = "The output (default: standard output).")
        String output = Input.DASH;

        @Option(
                names = "--offset",
                paramLabel = "SIZE",
                converter = ByteSize.class,
                description = "Start at this plain byte.")
        long offset;

        @Option(
                names = "--length",
                paramLabel = "SIZE",
                converter = ByteSize.class,
                description = "Stop after this many.")
        long length = Long.MAX_VALUE;

        @Option(
                names = "--memory",
                paramLabel = "SIZE",
                converter = ByteSize.class,
                description = "Refuse a stream that declares a larger reach (default: 4G).")
        long memory = DedupInputStream.DEFAULT_REACH_LIMIT;

        @Mixin
        WriteFlags write = new WriteFlags();

        @Override
        public void run(Shell shell) throws IOException {
            if (index == null && (offset != 0 || length != Long.MAX_VALUE)) {
                throw new UsageException("--offset and --length need format 1 and its --index");
            }
            try (Workspace workspace = new Workspace();
                    Input in = Input.open(shell, input);
                    Output out = Output.open(
                            shell, output, write.force, index == null ? List.of(input) : List.of(input, index))) {
                DedupIndex entries = index == null ? null : readIndex(shell, index, workspace);
                in.process(() -> entries == null
                        ? decodeStream(in, out, workspace)
                        : decodeRange(shell, entries, in, out, workspace));
                out.commit();
            }
        }

        private static DedupIndex readIndex(Shell shell, String name, Workspace workspace) throws IOException {
            try (Input in = Input.open(shell, name)) {
                return in.process(() -> DedupIndex.read(in, workspace));
            }
        }

        private long decodeStream(Input in, Output out, Workspace workspace) throws IOException {
            try (InputStream bare = new ReadAhead(ZstdEnvelope.unwrap(in, workspace))) {
                return new DedupInputStream(bare, memory, workspace).transferTo(out);
            }
        }

        private long decodeRange(Shell shell, DedupIndex entries, Input in, Output out, Workspace workspace)
                throws IOException {
            try (FileChannel data = in.seekable(workspace);
                    Ticker unused = Ticker.whileWriting(shell, out)) {
                return entries.open(data, offset, length, workspace).transferTo(out);
            }
        }
    }

    @Command(
            name = "chunks",
            description = "List each block's offset, length and SHA-256, and whether it is new.",
            footer = {"%nExample:", "  pleat dedup chunks disk.img | grep -c new"})
    static final class Chunks extends Cutting {
        @Override
        public void run(Shell shell) throws IOException {
            Input.requireAll(files);
            Writer out = new BufferedWriter(new OutputStreamWriter(Output.standard(shell), UTF_8));
            Chunk.Listener listener = chunk -> out.write(chunk.offset() + "\t" + chunk.length() + "\t" + chunk.sha256()
                    + (chunk.isNew() ? "\tnew\n" : "\trepeat\n"));
            try (Workspace workspace = new Workspace()) {
                addAll(shell, DedupOutputStream.chunks(listener, options(), workspace));
            }
            out.flush();
        }
    }
}
