package io.pleat.cli.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.cli.io.Output;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.cli.store.StoreClient;
import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.text.Printable;
import io.pleat.core.store.LinePattern;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "grep",
        description =
                "Print the lines of stored logs that match. The search runs where the data is. The status is 1 if none does.",
        footer = {"%nExample:", "  pleat grep -i 'timeout|refused' logs/server logs/worker"})
public final class GrepCommand extends StoreCommand {
    @Parameters(
            index = "0",
            paramLabel = "PATTERN",
            description = "A regular expression, much as grep -E takes it (RE2's syntax).")
    String pattern = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "NAME", description = "The logs.")
    List<String> names = new ArrayList<>();

    @Option(
            names = {"-i", "--ignore-case"},
            description = "Ignore letter case.")
    boolean ignoreCase;

    @Option(
            names = {"-F", "--fixed-strings"},
            description = "The pattern stands for itself.")
    boolean literal;

    @Option(
            names = {"-E", "--extended-regexp"},
            description = "Ignored, since a pattern is always of that kind.")
    boolean extended;

    @Option(
            names = {"-n", "--line-number"},
            description = "Put its number before each line.")
    boolean numbers;

    @Option(
            names = {"-c", "--count"},
            description = "Print only how many lines match.")
    boolean countOnly;

    private long matches;

    @Override
    String subject() {
        return String.join(", ", names);
    }

    @Override
    void run(Shell shell, StoreClient store, Workspace workspace) throws IOException {
        OutputStream out = new BufferedOutputStream(Output.standard(shell), 64 << 10);
        for (String name : names) {
            try {
                search(store, name, out, workspace);
            } catch (IOException e) {
                if (e instanceof FormatException fault && fault.reason() == FormatException.Reason.BAD_PATTERN) {
                    throw new UsageException(String.valueOf(e.getMessage()));
                }
                shell.fail(naming(name, e));
            }
            out.flush();
        }
        if (matches == 0) {
            shell.failSilently();
        }
    }

    private void search(StoreClient store, String name, OutputStream out, Workspace workspace) throws IOException {
        byte[] label = (names.size() > 1 ? Printable.of(name) + ":" : "").getBytes(UTF_8);
        long before = matches;
        store.grep(
                name,
                new LinePattern(pattern, literal, ignoreCase),
                (number, bytes, offset, length) -> {
                    matches++;
                    if (!countOnly) {
                        out.write(label);
                        if (numbers) {
                            out.write((number + ":").getBytes(UTF_8));
                        }
                        out.write(bytes, offset, length);
                        out.write('\n');
                    }
                },
                workspace);
        if (countOnly) {
            out.write(label);
            out.write(((matches - before) + "\n").getBytes(UTF_8));
        }
    }
}
