package io.pleat.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Stopwatch;
import io.pleat.bench.measure.Workloads;
import io.pleat.core.Workspace;
import io.pleat.core.store.Selection;
import io.pleat.logstream.LogstreamFormat;
import io.pleat.store.PutOptions;
import io.pleat.store.Store;
import io.pleat.store.StoreLocation;
import io.pleat.store.testing.Site;
import io.pleat.store.testing.TestPostgres;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/** Listing a prefix and getting a name, in a store of a million names beside one of a thousand. */
final class StoreNamesSuite implements Main.Suite {
    private static final int FEW = 1000;
    private static final int MANY = 1_000_000;
    private static final int ROUNDS = 4000;

    @Override
    public void run(Results results) throws Exception {
        measure(
                results,
                "SQLite",
                StoreLocation.folder(Workloads.scratch()),
                StoreLocation.folder(Workloads.scratch()));
        measure(results, "PostgreSQL", onPostgres(), onPostgres());
    }

    private static StoreLocation onPostgres() throws IOException {
        return Site.onPostgres(
                TestPostgres.shared().newCatalog(), Workloads.scratch().toString());
    }

    private static void measure(Results results, String catalog, StoreLocation small, StoreLocation large)
            throws Exception {
        try (Store few = filled(small, FEW);
                Store many = filled(large, MANY)) {
            SplittableRandom random = new SplittableRandom(1);
            double[][] times = Stopwatch.inTurn(
                    ROUNDS,
                    () -> list(many, random.nextInt(MANY)),
                    () -> list(few, random.nextInt(FEW)),
                    () -> get(many, random.nextInt(MANY)),
                    () -> get(few, random.nextInt(FEW)));
            results.add(catalog + ": ls of a prefix with 100 names", ratio(times[0], times[1]), "2 x", "");
            results.add(catalog + ": get of a small name", ratio(times[2], times[3]), "2 x", "");
        }
    }

    private static String ratio(double[] many, double[] few) {
        double large = Stopwatch.median(many);
        double small = Stopwatch.median(few);
        return Results.format("%.2f x (%.3f ms and %.3f ms)", large / small, large * 1e3, small * 1e3);
    }

    private static String nameOf(int number) {
        return "hosts/" + (10_000_000 + number);
    }

    private static void list(Store store, int number) throws IOException {
        if (store.list(nameOf(number).replaceFirst("..$", ""), "", Store.MAX_PAGE)
                        .size()
                != 100) {
            throw new IllegalStateException("the prefix does not have 100 names");
        }
    }

    private static void get(Store store, int number) throws IOException {
        try (Workspace workspace = new Workspace()) {
            store.get(nameOf(number), Selection.ALL, OutputStream.nullOutputStream(), workspace);
        }
    }

    /** A million puts would take an hour of syncs, so one is made and SQL copies its rows. All share its blob. */
    private static Store filled(StoreLocation location, int names) throws Exception {
        Store store = Store.open(location, List.of(new LogstreamFormat().stored()));
        try (Workspace workspace = new Workspace()) {
            store.put(nameOf(0), new ByteArrayInputStream("one line\n".getBytes(UTF_8)), PutOptions.DEFAULT, workspace);
        }
        Site site = new Site(location, Path.of(location.blobs()));
        site.execute("""
                WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n + 1 < %d)
                INSERT INTO pleat_names (name, format, media_type, level, is_log, end_offset, end_item, modified)
                SELECT CAST('hosts/' || (10000000 + n) AS %s), format, media_type, level, is_log, end_offset, end_item, modified
                FROM numbers, pleat_names WHERE id = 1""".formatted(names, location.isEmbedded() ? "BLOB" : "BYTEA"));
        site.execute("""
                INSERT INTO pleat_segments SELECT id, s.end_offset, size, s.end_item, items, first_written, last_written,
                  blob_key, blob_size, note FROM pleat_names, pleat_segments s WHERE name_id = 1 AND id > 1""");
        site.execute(
                "INSERT INTO pleat_uses SELECT id, blob_id FROM pleat_names, pleat_uses WHERE name_id = 1 AND id > 1");
        return store;
    }
}
