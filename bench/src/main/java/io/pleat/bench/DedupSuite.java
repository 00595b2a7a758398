package io.pleat.bench;

import static io.pleat.bench.measure.Results.format;
import static io.pleat.bench.measure.Workloads.PLEAT;
import static io.pleat.bench.measure.Workloads.quote;

import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Timing;
import io.pleat.bench.measure.Tools;
import io.pleat.bench.measure.Workloads;
import io.pleat.dedup.DedupOptions;
import io.pleat.harness.Node;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Dedup beside zstd, and beside the Go module's size as modelled. */
final class DedupSuite implements Main.Suite {
    // The targets for speed are multiples of the Go module's. On six Linux states it had 0.533 of the speed of
    // zstd -3 --long=28 -T2 with content-defined blocks, and 2.65 times that speed with fixed ones.

    private static final Path OURS = Workloads.FOLDER.resolve("dedup-input.dedup.zst");
    private static final Path THEIRS = Workloads.FOLDER.resolve("dedup-input.zst");

    @Override
    public void run(Results results) throws Exception {
        long vector = GoDedupModel.packedSize(Files.readAllBytes(vector("input.bin")), 4096, 256);
        if (vector != Files.size(vector("dynamic4k.dedup"))) {
            throw new IllegalStateException("the model of the Go writer does not match its vector");
        }
        measure(results, "MS-DOS", Workloads.msdosStates(), false);
        measure(results, "Linux", Workloads.linuxStates().subList(0, 6), true);
        for (int gigabytes : new int[] {1, 10}) {
            // Noise has no repeats, so it fills the whole reach.
            String noise = "head -c " + gigabytes
                    + "000000000 /dev/zero | openssl enc -aes-128-ctr -K 00 -iv 00 2>/dev/null | ";
            Timing encode = Timing.of(noise + PLEAT + " dedup encode -o -");
            Timing decode = Timing.of(noise + PLEAT + " dedup encode -o - | " + PLEAT + " dedup decode -");
            results.add(
                    gigabytes + " GB of noise: peak resident memory",
                    format("encode %d MB, decode %d MB", encode.megabytes(), decode.megabytes()),
                    "flat",
                    "");
        }
    }

    private static Path vector(String name) {
        return Node.ROOT.resolve("formats/dedup/src/test/resources").resolve(name);
    }

    private static void measure(Results results, String name, List<Path> states, boolean hasTargets) throws Exception {
        Path plain = Workloads.joined(DedupBenchmark.PLAIN.getFileName().toString(), states);
        double megabytes = Files.size(plain) / 1e6;
        DedupBenchmark.encode(DedupOptions.DEFAULT, Files.newOutputStream(DedupBenchmark.PACKED));
        long bare = Files.size(DedupBenchmark.PACKED);
        DedupOptions options = DedupOptions.DEFAULT;
        long go = GoDedupModel.packedSize(
                Files.readAllBytes(plain),
                options.maxBlockBytes(),
                options.declaredReachBytes() / options.maxBlockBytes());
        results.add(
                name + ": bare size",
                format("%.3f x a model of Go (%,d and %,d bytes)", (double) bare / go, bare, go),
                "1.0 x",
                "0.97 x");

        List<Timing> times = Timing.compare(
                "rm -f " + quote(OURS) + "; " + PLEAT + " dedup encode " + quote(plain) + " -o " + quote(OURS),
                "zstd -q -f -3 --long=28 -T2 " + quote(plain) + " -o " + quote(THEIRS),
                "zstd -q -d -c --long=28 " + quote(THEIRS));
        Timing.of(PLEAT + " dedup decode " + quote(OURS) + " | cmp - " + quote(plain));
        double zstd = megabytes / times.get(1).seconds();
        Function<String, Double> rate = Tools.jmh(DedupBenchmark.class).andThen(seconds -> megabytes / seconds);
        double contentDefined = rate.apply("contentDefined");
        double fixed = rate.apply("fixed");
        double decode = rate.apply("decode");
        if (hasTargets) {
            results.add(
                    name + ": content-defined",
                    format("%.2f x zstd (%.0f MB/s)", contentDefined / zstd, contentDefined),
                    "1.6 x",
                    "3.2 x");
            results.add(name + ": fixed", format("%.2f x zstd (%.0f MB/s)", fixed / zstd, fixed), "2.65 x", "5.3 x");
        } else {
            results.add(
                    name + ": content-defined; fixed",
                    format(
                            "%.1f x and %.1f x zstd (%.0f and %.0f MB/s)",
                            contentDefined / zstd, fixed / zstd, contentDefined, fixed));
        }
        results.add(
                name + ": decode",
                format("%.1f x zstd -d (%.0f MB/s)", decode * times.get(2).seconds() / megabytes, decode),
                "1.0 x",
                "2 x");
        results.add(
                name + ": .dedup.zst, size",
                format(
                        "%.2f x zstd (%,d and %,d bytes)",
                        (double) Files.size(OURS) / Files.size(THEIRS), Files.size(OURS), Files.size(THEIRS)));
        results.add(name + ": .dedup.zst, whole process", times.get(0).against(times.get(1), "zstd"));
        Files.delete(plain);
    }
}
