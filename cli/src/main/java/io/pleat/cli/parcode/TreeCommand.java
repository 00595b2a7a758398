package io.pleat.cli.parcode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.parcode.ParcodeFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "tree",
        description = "List any V4 file's chunks, with no schema, or fetch one's payload.",
        footer = {
            "%nExamples:",
            "  pleat parcode tree world.par --depth 1",
            "  pleat parcode tree world.par --chunk /1/0 --raw -o shard.bin"
        })
final class TreeCommand extends ReadingCommand {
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
        read(shell, raw ? (file, out) -> file.chunk(start).writePayloadTo(out) : (file, out) -> list(file, start, out));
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
