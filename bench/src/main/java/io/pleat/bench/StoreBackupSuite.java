package io.pleat.bench;

import static io.pleat.bench.measure.Results.format;
import static io.pleat.bench.measure.Workloads.PLEAT;
import static io.pleat.bench.measure.Workloads.quote;

import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Timing;
import io.pleat.bench.measure.Workloads;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Two backups into an embedded store beside restic, as whole commands, and what ten times the data costs. */
final class StoreBackupSuite implements Main.Suite {
    private static final int ROUNDS = 3;

    /** Both backups and a restore of the second, by one program. */
    private record Round(Timing first, Timing second, Timing restore, long firstBytes, long totalBytes) {}

    @Override
    public void run(Results results) throws Exception {
        Path scratch = Workloads.scratch();
        try {
            compare(results, scratch);
            grow(results, scratch.resolve("noise"));
        } finally {
            Timing.of("rm -rf " + quote(scratch));
        }
    }

    private static void compare(Results results, Path scratch) throws IOException, InterruptedException {
        List<Path> states = Workloads.linuxStates();
        Timing.of(format(
                "cd %s && cat %s >first && cat %s >second && sync first second",
                quote(scratch), quote(states.subList(0, 6)), quote(states.subList(6, 12))));
        List<Round> ours = new ArrayList<>();
        List<Round> theirs = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            ours.add(round(
                    scratch,
                    PLEAT + " ls --store store",
                    name -> PLEAT + " put " + name + " --as " + name + " --type dedup --store store",
                    PLEAT + " get second -o out/second --store store"));
            String restic = "RESTIC_PASSWORD=bench restic -q -r store --cache-dir cache ";
            theirs.add(round(
                    scratch,
                    restic + "init",
                    name -> restic + "backup " + name,
                    restic + "restore latest --target out"));
        }
        results.add("total size", sizes(ours, theirs, Round::totalBytes), "0.65 x", "");
        results.add(
                "what the second put adds",
                sizes(ours, theirs, round -> round.totalBytes - round.firstBytes),
                "0.25 x",
                "0.1 x");
        results.add("first put", times(ours, theirs, Round::first), "0.7 x", "");
        results.add("second put", times(ours, theirs, Round::second), "0.7 x", "");
        results.add("restore of the second to a file", times(ours, theirs, Round::restore), "1.0 x", "");
    }

    private static Round round(Path scratch, String init, UnaryOperator<String> backup, String restore)
            throws IOException, InterruptedException {
        String there = "cd " + quote(scratch) + " && ";
        Timing.of(there + "mkdir out && " + init);
        Timing first = Timing.of(there + backup.apply("first"));
        long firstBytes = size(scratch.resolve("store"), "");
        Timing second = Timing.of(there + backup.apply("second"));
        long totalBytes = size(scratch.resolve("store"), "");
        Timing restored = Timing.of(there + restore);
        Timing.of(there + "cmp second out/second && rm -rf store cache out");
        return new Round(first, second, restored, firstBytes, totalBytes);
    }

    /** Noise has no repeats, so all of it is distinct, and it fills every cache. */
    private static void grow(Results results, Path store) throws IOException, InterruptedException {
        for (int gigabytes : new int[] {1, 10}) {
            long bytes = gigabytes * 1_000_000_000L;
            String flag = " --store " + quote(store);
            Timing put =
                    Timing.of("head -c " + bytes + " /dev/zero | openssl enc -aes-128-ctr -K 00 -iv 00 2>/dev/null | "
                            + PLEAT + " put - --as noise --type dedup" + flag);
            Timing get = Timing.of(PLEAT + " get noise" + flag);
            Timing small =
                    Timing.of("test $(PLEAT_OPTS=-Xmx64m " + PLEAT + " get noise" + flag + " | wc -c) = " + bytes);
            long catalog = size(store, "catalog");
            results.add(
                    gigabytes + " GB of noise: peak resident memory",
                    format(
                            "put %d MB, get %d MB, get with a heap of 64 MiB %d MB",
                            put.megabytes(), get.megabytes(), small.megabytes()),
                    "flat",
                    "");
            results.add(
                    gigabytes + " GB of noise: catalog",
                    format("%.4f%% (%,d bytes)", 100.0 * catalog / bytes, catalog),
                    "0.1%",
                    "");
            Timing.of("rm -rf " + quote(store));
        }
    }

    private static String sizes(List<Round> ours, List<Round> theirs, ToLongFunction<Round> size) {
        long our = ours.stream().mapToLong(size).sorted().toArray()[ROUNDS / 2];
        long their = theirs.stream().mapToLong(size).sorted().toArray()[ROUNDS / 2];
        return format("%.3f x restic (%,d and %,d bytes)", (double) our / their, our, their);
    }

    private static String times(List<Round> ours, List<Round> theirs, Function<Round, Timing> step) {
        return median(ours, step).against(median(theirs, step), "restic");
    }

    private static Timing median(List<Round> rounds, Function<Round, Timing> step) {
        return rounds.stream()
                .map(step)
                .sorted(Comparator.comparingDouble(Timing::seconds))
                .toList()
                .get(ROUNDS / 2);
    }

    /** The size of all files below a folder whose names begin so. */
    private static long size(Path folder, String prefix) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.map(Path::toFile)
                    .filter(file -> file.isFile() && file.getName().startsWith(prefix))
                    .mapToLong(File::length)
                    .sum();
        }
    }
}
