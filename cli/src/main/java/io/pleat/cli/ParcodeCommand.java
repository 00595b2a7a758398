package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.MeteredInput;
import io.pleat.parcode.Compression;
import io.pleat.parcode.Document;
import io.pleat.parcode.ParcodeFile;
import io.pleat.parcode.ParcodeOptions;
import io.pleat.parcode.Schema;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "parcode",
        description = "Big structured data, read lazily.",
        subcommands = {ParcodeCommand.Encode.class, ParcodeCommand.Decode.class, ParcodeCommand.Tree.class})
final class ParcodeCommand implements Job {
    static final class SchemaFlags {
        @Option(
                names = "--schema",
                paramLabel = "RS",
                description = "Rust source with the file's types. Without it, the file describes itself.")
        @Nullable
        String source;

        @Option(names = "--root", paramLabel = "TYPE", description = "The file's type, such as World or 'Vec<u64>'.")
        @Nullable
        String root;

        @Nullable
        Schema load(Shell shell) throws IOException {
            if (source == null && root == null) {
                return null;
            }
            if (source == null || root == null) {
                throw new UsageException("--schema and --root go together");
            }
            String type = root;
            try (Input in = Input.open(shell, source)) {
                return in.process(() -> Schema.parse(in, type));
            }
        }
    }

    /** What decode and tree share. */
    abstract static class Reading implements Job {
        @Parameters(paramLabel = "IN", description = "The file; - is standard input.")
        String input = "";

        @Option(
                names = {"-o", "--output"},
                paramLabel = "OUT",
                description = "The output (default: standard output).")
        String output = Input.DASH;

        @Option(
                names = {"-f", "--force"},
                description = "Overwrite a file that exists.")
        boolean force;

        @Option(names = "--stats", description = "Say how many bytes of the file were read.")
        boolean stats;

        interface Reader {
            void read(ParcodeFile file, Output out) throws IOException;
        }

        void read(Shell shell, Reader reader) throws IOException {
            try (Workspace workspace = new Workspace();
                    Input in = Input.open(shell, input);
                    Output out = Output.open(shell, output, force, List.of(input))) {
                ParcodeFile file = in.process(() -> {
                    try (FileChannel channel = in.seekable(workspace);
                            Ticker unused = Ticker.whileWriting(shell, out)) {
                        ParcodeFile opened = ParcodeFile.open(channel, workspace);
                        reader.read(opened, out);
                        return opened;
                    }
                });
                out.commit();
                if (stats) {
                    shell.say("read " + file.bytesRead() + " of " + file.size() + " bytes");
                }
            }
        }
    }

    @Command(
            name = "encode",
            description = "Make a file of one JSON document.",
            footer = {
                "%nExamples:",
                "  pleat parcode encode orders.json -o orders.par",
                "  pleat parcode encode world.json -o world.par --schema types.rs --root World"
            })
    static final class Encode implements Job {
        @Parameters(paramLabel = "JSON", description = "The document; - is standard input.")
        String input = "";

        @Option(
                names = {"-o", "--output"},
                paramLabel = "OUT",
                required = true,
                description = "The file; - is standard output.")
        String output = "";

        @Option(
                names = "--compression",
                paramLabel = "none|lz4|zstd",
                description =
                        "For chunks for which the schema names none (default: lz4, or none with a schema). The Rust crate cannot read zstd.")
        @Nullable
        Compression compression;

        @Mixin
        SchemaFlags schemaFlags = new SchemaFlags();

        @Mixin
        LevelFlag level = new LevelFlag();

        @Mixin
        WriteFlags write = new WriteFlags();

        @Override
        public void run(Shell shell) throws IOException {
            Schema schema = schemaFlags.load(shell);
            Compression usual = schema == null ? Compression.LZ4 : Compression.NONE;
            ParcodeOptions options = new ParcodeOptions(Objects.requireNonNullElse(compression, usual), level.value);
            try (Workspace workspace = new Workspace();
                    Input in = Input.open(shell, input);
                    Output out = Output.openBinary(shell, output, write.force, List.of(input))) {
                MeteredInput json = new MeteredInput(in);
                try (OutputStream file = out.wrappedAsNamed(level.value, workspace)) {
                    Document.encode(json, schema, file, options, workspace);
                } catch (IOException e) {
                    throw Failure.of(in.name(), e);
                }
                write.commit(shell, out, "parcode", json.count());
            }
        }
    }

    @Command(
            name = "decode",
            description = "Print a file's value, or a part of it, as JSON. Only the chunks on the way are read.",
            footer = {
                "%nExamples:",
                "  pleat parcode decode orders.par --path /orders/42/total",
                "  pleat parcode decode world.par --schema types.rs --root World --path /units --slice 10:20"
            })
    static final class Decode extends Reading {
        private static final Pattern SLICE = Pattern.compile("(-?\\d{1,18})?:(-?\\d{1,18})?");

        @Option(
                names = "--path",
                paramLabel = "POINTER",
                description = "A JSON Pointer to the value (default: the whole).")
        String pointer = "";

        @Option(names = "--length", description = "Print only the number of its items or members.")
        boolean length;

        @Option(names = "--keys", description = "Print only the names of its members.")
        boolean keys;

        @Option(
                names = "--slice",
                paramLabel = "START:END",
                description = "Print only these items, as in a Python slice.")
        @Nullable
        String slice;

        @Mixin
        SchemaFlags schemaFlags = new SchemaFlags();

        @Override
        public void run(Shell shell) throws IOException {
            if (Collections.frequency(List.of(length, keys, slice != null), true) > 1) {
                throw new UsageException("--length, --keys and --slice do not go together");
            }
            if (!pointer.isEmpty() && !pointer.startsWith("/")) {
                throw new UsageException("--path takes a JSON Pointer, which begins with /, as in /orders/42");
            }
            Matcher bounds = SLICE.matcher(Objects.requireNonNullElse(slice, ":"));
            if (!bounds.matches()) {
                throw new UsageException("--slice takes START:END, as in 10:20 or -5:");
            }
            Schema schema = schemaFlags.load(shell);
            read(shell, (file, out) -> {
                Document document = schema == null ? withoutSchema(file) : Document.of(file, schema);
                if (length) {
                    out.write(Long.toString(document.length(pointer)).getBytes(UTF_8));
                } else if (keys) {
                    document.writeKeys(pointer, out);
                } else if (slice != null) {
                    document.writeSlice(
                            pointer, bound(bounds.group(1), 0), bound(bounds.group(2), Long.MAX_VALUE), out);
                } else {
                    document.write(pointer, out);
                }
                out.write('\n');
            });
        }

        private static Document withoutSchema(ParcodeFile file) throws IOException {
            try {
                return Document.of(file);
            } catch (FormatException e) {
                throw new IOException(e.getMessage() + "; give it with --schema and --root", e);
            }
        }

        private static long bound(@Nullable String text, long absent) {
            return text == null ? absent : Long.parseLong(text);
        }
    }

    @Command(
            name = "tree",
            description = "List any V4 file's chunks, with no schema, or fetch one's payload.",
            footer = {
                "%nExamples:",
                "  pleat parcode tree world.par --depth 1",
                "  pleat parcode tree world.par --chunk /1/0 --raw -o shard.bin"
            })
    static final class Tree extends Reading {
        private static final String ROW = "%12s %10s %10s  %-6s %8s  %s\n";

        @Option(
                names = "--chunk",
                paramLabel = "PATH",
                description = "Start at this chunk, given by child numbers as in /1/0 (default: the root).")
        String chunk = "/";

        @Option(names = "--depth", paramLabel = "N", description = "Go down at most this many levels.")
        int depth = Integer.MAX_VALUE;

        @Option(names = "--raw", description = "Write that chunk's payload, restored.")
        boolean raw;

        @Override
        public void run(Shell shell) throws IOException {
            List<String> steps = Pattern.compile("/")
                    .splitAsStream(chunk)
                    .filter(step -> !step.isEmpty())
                    .toList();
            if (!steps.stream().allMatch(step -> step.matches("\\d{1,9}"))) {
                throw new UsageException("--chunk takes child numbers, as in /1/0");
            }
            if (raw && output.equals(Input.DASH) && shell.outIsTerminal() && !force) {
                throw Output.notToTerminal();
            }
            List<Integer> start = steps.stream().map(Integer::valueOf).toList();
            read(
                    shell,
                    raw ? (file, out) -> file.chunk(start).writePayloadTo(out) : (file, out) -> list(file, start, out));
        }

        private void list(ParcodeFile file, List<Integer> start, OutputStream out) throws IOException {
            Writer lines = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
            lines.write(String.format(Locale.ROOT, ROW, "offset", "length", "payload", "method", "children", "path"));
            file.walk(
                    start,
                    depth,
                    (path, node, shared) -> lines.write(String.format(
                            Locale.ROOT,
                            ROW,
                            node.offset(),
                            node.length(),
                            node.payloadBytes(),
                            node.compression().name().toLowerCase(Locale.ROOT),
                            node.childCount(),
                            path.stream()
                                    .map(String::valueOf)
                                    .collect(Collectors.joining("/", "/", shared ? " (shared)" : "")))));
            lines.flush();
        }
    }
}
