package io.pleat.bench;

import static io.pleat.bench.ParcodeBenchmark.FOLDER;
import static io.pleat.bench.measure.Results.format;
import static io.pleat.bench.measure.Workloads.PLEAT;
import static io.pleat.bench.measure.Workloads.quote;
import static java.util.Objects.requireNonNull;

import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Timing;
import io.pleat.bench.measure.Tools;
import io.pleat.core.Workspace;
import io.pleat.harness.Node;
import io.pleat.parcode.Compression;
import io.pleat.parcode.Document;
import io.pleat.parcode.ParcodeFile;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Parcode beside the Rust crate. */
final class ParcodeSuite implements Main.Suite {
    @Override
    public void run(Results results) throws Exception {
        Files.createDirectories(FOLDER);
        Map<String, Double> times = new HashMap<>();
        String manifest = Node.ROOT.resolve("interop/parcode/Cargo.toml").toString();
        Tools.run(List.of(
                        "cargo",
                        "run",
                        "-q",
                        "--release",
                        "--manifest-path",
                        manifest,
                        "bench",
                        "" + ParcodeBenchmark.ROWS,
                        FOLDER.toString()))
                .lines()
                .forEach(line -> times.put(
                        line.substring(0, line.indexOf(' ')), Double.valueOf(line.substring(line.indexOf(' ')))));
        Function<String, Double> crate = name -> requireNonNull(times.get(name), name);
        encode(FOLDER.resolve("table.json"), Compression.NONE, "pleat.par");
        encode(FOLDER.resolve("table.json"), Compression.LZ4, "pleat-lz4.par");
        Function<String, Double> ours = Tools.jmh(ParcodeBenchmark.class);

        results.add("one row", faster(ours.apply("row"), crate.apply("row")), "5 x", "20 x");
        results.add("one row, in the crate's file", faster(ours.apply("rowOfCratesFile"), crate.apply("row")));
        results.add("one key, LZ4", faster(ours.apply("key"), crate.apply("key_lz4")), "1 x", "3 x");
        results.add("one key, LZ4, in the crate's file", faster(ours.apply("keyOfCratesFile"), crate.apply("key_lz4")));
        results.add("write: time", share(ours.apply("write"), crate.apply("write")), "1.5 x", "1.0 x");
        results.add("read all: time", share(ours.apply("readAll"), crate.apply("load")), "1.5 x", "1.0 x");

        Path large = writeLargeTable();
        encode(large, Compression.NONE, "large.par");
        results.add("bytes read for one key", bytesForOneKey("pleat.par"), "under 1%", "");
        results.add("the same with eleven times the rows", bytesForOneKey("large.par"), "under 10 x", "");
        Path described = FOLDER.resolve("large.par");
        Timing small = Timing.of("rm " + quote(described) + "; PLEAT_OPTS=-Xmx256m " + PLEAT + " parcode encode "
                + quote(large) + " -o " + quote(described));
        Timing.of("PLEAT_OPTS=-Xmx256m " + PLEAT + " parcode decode " + quote(described) + " | cmp - " + quote(large));
        results.add(
                "JSON with no schema, 256 MiB heap",
                format("%,d bytes in %.1f s, %d MB resident", Files.size(large), small.seconds(), small.megabytes()),
                "1 GB",
                "");
        Files.delete(large);
        Files.delete(described);
    }

    private static String faster(double ours, double crate) {
        return format("%.1f x as fast (%.1f and %.1f µs)", crate / ours, 1e6 * ours, 1e6 * crate);
    }

    private static String share(double ours, double crate) {
        return new Timing(ours, 0).against(new Timing(crate, 0), "the crate");
    }

    private static void encode(Path json, Compression compression, String name) throws IOException {
        try (OutputStream out = new FileOutputStream(FOLDER.resolve(name).toFile())) {
            ParcodeBenchmark.encode(json, compression, out);
        }
    }

    private static String bytesForOneKey(String name) throws IOException {
        try (FileChannel channel = FileChannel.open(FOLDER.resolve(name))) {
            ParcodeFile file = ParcodeFile.open(channel, new Workspace());
            Document.of(file, ParcodeBenchmark.schema()).write("/index/row-123456", OutputStream.nullOutputStream());
            return format("%,d of %,d (%.4f%%)", file.bytesRead(), file.size(), 100.0 * file.bytesRead() / file.size());
        }
    }

    private static Path writeLargeTable() throws IOException {
        Path json = FOLDER.resolve("large.json");
        int rows = 11 * ParcodeBenchmark.ROWS;
        try (Writer out = Files.newBufferedWriter(json)) {
            for (int id = 0; id < rows; id++) {
                out.write((id == 0 ? "{\"rows\":[" : ",") + "{\"id\":" + id + ",\"name\":\"row-" + id + "\",\"score\":"
                        + id % 1000 + ".25,\"tags\":[\"tag-" + id % 50 + "\",\"tag-" + id % 7 + "\"]}");
            }
            for (int id = 0; id < rows; id++) {
                out.write((id == 0 ? "],\"index\":{" : ",") + "\"row-" + id + "\":" + id);
            }
            out.write("}}\n");
        }
        return json;
    }
}
