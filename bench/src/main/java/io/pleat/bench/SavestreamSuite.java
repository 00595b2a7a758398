package io.pleat.bench;

import static io.pleat.bench.measure.Results.format;
import static io.pleat.bench.measure.Workloads.PLEAT;
import static io.pleat.bench.measure.Workloads.quote;

import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Timing;
import io.pleat.bench.measure.Workloads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** Whole processes, beside zstd with a window that reaches the state before. */
final class SavestreamSuite implements Main.Suite {
    private static final Path OURS = Workloads.FOLDER.resolve("series.savestream.zst");
    private static final Path THEIRS = Workloads.FOLDER.resolve("series.zst");
    private static final String DECODE_LAST = PLEAT + " savestream decode " + quote(OURS) + " - --index -1";

    @Override
    public void run(Results results) throws Exception {
        List<Path> linux = Workloads.linuxStates();
        List<Timing> times = compare(linux);
        results.add("encode: time", times.get(0).against(times.get(1), "zstd"), "0.7 x", "0.4 x");
        results.add("encode: size", sizes(), "0.65 x", "0.55 x");
        results.add("decode the last state", times.get(2).against(times.get(3), "zstd"), "1.0 x", "0.5 x");
        results.add(
                "peak resident memory",
                format(
                        "encode %d MB, decode %d MB",
                        times.get(0).megabytes(), times.get(2).megabytes()),
                "600 MB",
                "300 MB");
        Timing.of(DECODE_LAST + " | cmp - " + quote(linux.get(linux.size() - 1)));

        Timing best = Timing.of(encode(linux) + " --level best");
        results.add("encode --level best", format("%s in %.1f s", sizes(), best.seconds()));

        for (int rounds : new int[] {5, 10}) {
            Timing longer = Timing.of(encode(Collections.nCopies(rounds, linux).stream()
                    .flatMap(List::stream)
                    .toList()));
            results.add(
                    "encode " + rounds * linux.size() + " states",
                    format("%.1f s, %d MB resident", longer.seconds(), longer.megabytes()));
        }

        times = compare(Workloads.msdosStates());
        results.add("MS-DOS: time", times.get(0).against(times.get(1), "zstd"));
        results.add("MS-DOS: size", sizes());
    }

    private static List<Timing> compare(List<Path> states) throws IOException, InterruptedException {
        Path joined = Workloads.joined("series.bin", states);
        List<Timing> times = Timing.compare(
                encode(states),
                "zstd -q -f -3 --long=28 -T2 " + quote(joined) + " -o " + quote(THEIRS),
                DECODE_LAST,
                "zstd -q -d -c --long=28 " + quote(THEIRS));
        Files.delete(joined);
        return times;
    }

    private static String encode(List<Path> states) {
        return "rm -f " + quote(OURS) + "; " + PLEAT + " savestream encode " + quote(states) + " " + quote(OURS);
    }

    private static String sizes() throws IOException {
        return format(
                "%.3f x zstd (%,d and %,d bytes)",
                (double) Files.size(OURS) / Files.size(THEIRS), Files.size(OURS), Files.size(THEIRS));
    }
}
