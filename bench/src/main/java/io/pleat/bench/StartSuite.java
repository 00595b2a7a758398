package io.pleat.bench;

import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Timing;
import io.pleat.bench.measure.Tools;
import io.pleat.bench.measure.Workloads;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The command line's start on a small file, beside a JVM that does nothing. */
final class StartSuite implements Main.Suite {
    @Override
    public void run(Results results) throws Exception {
        Path folder = Workloads.scratch();
        Path source =
                Files.writeString(folder.resolve("Bare.java"), "class Bare { public static void main(String[] a) {} }");
        Tools.run(List.of("javac", source.toString()));
        Path log = Files.writeString(folder.resolve("small.log"), "one line\n");
        List<Timing> times = Timing.compare(
                "java -cp " + Workloads.quote(folder) + " Bare",
                Workloads.PLEAT + " compress " + Workloads.quote(log) + " -o -");
        results.add(
                "compress a small file",
                Results.format(
                        "%.2f s more than a bare JVM's %.2f s",
                        times.get(1).seconds() - times.get(0).seconds(),
                        times.get(0).seconds()),
                "0.3 s",
                "");
    }
}
