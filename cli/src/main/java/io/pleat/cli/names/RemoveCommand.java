package io.pleat.cli.names;

import io.pleat.cli.shell.Age;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.store.StoreClient;
import io.pleat.core.Workspace;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "rm",
        description = "Remove names from the store. Their space comes back with gc.",
        footer = {"%nExamples:", "  pleat rm backups/monday", "  pleat rm logs/server --before 30d"})
public final class RemoveCommand extends StoreCommand {
    @Parameters(arity = "1..*", paramLabel = "NAME", description = "The names.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--before",
            paramLabel = "AGE",
            converter = Age.class,
            description = "Keep each log, and remove only its sealed segments that are wholly older than this.")
    @Nullable
    Duration age;

    @Override
    void run(Shell shell, StoreClient store, Workspace workspace) {
        for (String name : names) {
            try {
                if (age == null) {
                    store.remove(name);
                } else {
                    shell.say(name + ": removed its first " + Entries.count(store.removeOlder(name, age), "byte"));
                }
            } catch (IOException e) {
                shell.fail(e);
            }
        }
    }
}
