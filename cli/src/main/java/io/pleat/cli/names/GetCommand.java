package io.pleat.cli.names;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.Ticker;
import io.pleat.cli.shell.ByteSize;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.cli.store.StoreClient;
import io.pleat.core.Workspace;
import io.pleat.core.store.Selection;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "get",
        description = "Give back what a name holds, or a part of it.",
        footer = {
            "%nExamples:",
            "  pleat get backups/monday | tar -x",
            "  pleat get games/doom --state -1 -o latest.bin",
            "  pleat get orders --path /orders/42"
        })
public final class GetCommand extends StoreCommand {
    @Parameters(paramLabel = "NAME", description = "The name.")
    String name = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "The output (default: standard output).")
    String output = Input.DASH;

    @Option(names = "--offset", paramLabel = "SIZE", converter = ByteSize.class, description = "Start at this byte.")
    @Nullable
    Long offset;

    @Option(names = "--length", paramLabel = "SIZE", converter = ByteSize.class, description = "Stop after this many.")
    @Nullable
    Long length;

    @Option(names = "--state", paramLabel = "N", description = "Only this state of a series, from 0; -1 is the last.")
    @Nullable
    Long state;

    @Option(names = "--path", paramLabel = "POINTER", description = "Only the value at this JSON Pointer.")
    @Nullable
    String pointer;

    @Option(names = "--packed", description = "Give an ordinary file of the name's format.")
    boolean packed;

    @Option(
            names = {"-f", "--force"},
            description = "Overwrite a file that exists.")
    boolean force;

    @Override
    void checkFlags(Shell shell) {
        if (Collections.frequency(
                        List.of(offset != null || length != null, state != null, pointer != null, packed), true)
                > 1) {
            throw new UsageException("a range, --state, --path and --packed do not go together");
        }
        if (pointer != null && !pointer.isEmpty() && !pointer.startsWith("/")) {
            throw new UsageException("--path takes a JSON Pointer, which begins with /, as in /orders/42");
        }
    }

    @Override
    String subject() {
        return name;
    }

    @Override
    void run(Shell shell, StoreClient store, Workspace workspace) throws IOException {
        try (Output out = packed || state != null
                        ? Output.openBinary(shell, output, force, List.of())
                        : Output.open(shell, output, force, List.of());
                Ticker unused = Ticker.whileWriting(shell, out)) {
            store.get(name, selection(), out, workspace);
            out.commit();
        }
    }

    private Selection selection() {
        if (state != null) {
            return new Selection.State(state);
        }
        if (pointer != null) {
            return new Selection.Pointer(pointer);
        }
        return packed
                ? Selection.PACKED
                : new Selection.Range(
                        Objects.requireNonNullElse(offset, 0L), Objects.requireNonNullElse(length, Long.MAX_VALUE));
    }
}
