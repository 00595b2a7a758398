package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A running fleet still exports each metric in the release's names.txt, with each of its labels. */
@ExtendWith(LocalFleet.Shared.class)
class ReleasedMetricsIT {
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"");

    @Test
    void everyMetricIsStillExported(LocalFleet fleet, @TempDir Path folder) throws Exception {
        // Some series appear only with the first call of their kind.
        Files.writeString(folder.resolve("a.log"), "one line\n");
        Files.writeString(folder.resolve("a.json"), "{");
        Cli.succeeds(folder, "compress", "a.log", "--server", fleet.address);
        Cli.run(folder, "compress", "a.json", "--type", "application/json", "--server", fleet.address);
        List<String> released =
                Files.readAllLines(Node.ROOT.resolve("system-tests/src/test/released/0.1.0/names.txt")).stream()
                        .filter(line -> line.startsWith("metric "))
                        .toList();

        Set<String> exported = new TreeSet<>();
        for (int server = 0; server < 6; server++) {
            String kind = server == 0 ? "metric gateway " : "metric service ";
            Node.get(fleet.port + 2 * server + 1, "/q/metrics")
                    .body()
                    .lines()
                    .filter(line -> line.startsWith("pleat_"))
                    .forEach(line -> {
                        String name = kind + line.split("[{ ]", 2)[0];
                        exported.add(name);
                        LABEL.matcher(line).results().forEach(label -> exported.add(name + " " + label.group(1)));
                    });
        }
        assertThat(released).isNotEmpty().isSubsetOf(exported);
    }
}
