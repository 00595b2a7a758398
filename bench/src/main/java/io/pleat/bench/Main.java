package io.pleat.bench;

import static java.util.Objects.requireNonNull;

import io.pleat.bench.measure.Results;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the named suites, or all, and prints one table. */
public final class Main {
    private Main() {}

    /** One group of measurements. */
    interface Suite {
        void run(Results results) throws Exception;
    }

    public static void main(String[] args) throws Exception {
        Map<String, Suite> suites = new LinkedHashMap<>();
        suites.put("logstream", new LogstreamSuite());
        suites.put("savestream", new SavestreamSuite());
        suites.put("dedup", new DedupSuite());
        suites.put("store-backup", new StoreBackupSuite());
        suites.put("parcode", new ParcodeSuite());
        suites.put("store-series", new StoreSeriesSuite());
        suites.put("store-parcode", new StoreParcodeSuite());
        suites.put("records", new RecordsSuite());
        suites.put("repository", new RepositorySuite());
        suites.put("big-stream", new BigStreamSuite());
        suites.put("store-log", new StoreLogSuite());
        suites.put("fleet", new FleetSuite());
        suites.put("short-calls", new ShortCalls());
        suites.put("store-names", new StoreNamesSuite());
        suites.put("start", new StartSuite());
        List<String> chosen = args.length == 0 ? List.copyOf(suites.keySet()) : List.of(args);
        if (!suites.keySet().containsAll(chosen)) {
            System.err.println("usage: bench/run [SUITE...], of " + suites.keySet());
            System.exit(2);
        }
        Results results = new Results();
        for (String name : chosen) {
            System.err.println("running " + name);
            results.begin(name);
            requireNonNull(suites.get(name)).run(results);
        }
        results.print();
        System.exit(0);
    }
}
