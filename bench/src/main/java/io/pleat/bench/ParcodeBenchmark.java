package io.pleat.bench;

import static java.util.Objects.requireNonNull;

import io.pleat.bench.measure.Workloads;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.harness.Node;
import io.pleat.parcode.Compression;
import io.pleat.parcode.Document;
import io.pleat.parcode.ParcodeFile;
import io.pleat.parcode.ParcodeOptions;
import io.pleat.parcode.Schema;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A Table of a million rows. Pleat starts from JSON and ends in JSON, and its files are open and in the page cache. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@org.openjdk.jmh.annotations.OutputTimeUnit(TimeUnit.SECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {"-Xms512m", "-XX:+UseSerialGC"})
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class ParcodeBenchmark {
    static final int ROWS = 1_000_000;
    static final Path FOLDER = Workloads.FOLDER.resolve("parcode");

    private static final OutputStream NOWHERE = OutputStream.nullOutputStream();

    private final Map<String, Document> files = new HashMap<>();
    private long calls;

    static Schema schema() throws IOException {
        try (InputStream source = Files.newInputStream(Node.ROOT.resolve("interop/parcode/src/schema.rs"))) {
            return Schema.parse(source, "Table");
        }
    }

    static void encode(Path json, Compression compression, OutputStream out) throws IOException {
        try (Workspace workspace = new Workspace();
                InputStream in = new FileInputStream(json.toFile())) {
            Document.encode(in, schema(), out, new ParcodeOptions(compression, Level.FAST), workspace);
        }
    }

    @Setup
    public void open() throws IOException {
        for (String name : List.of("crate", "crate-lz4", "pleat", "pleat-lz4")) {
            files.put(
                    name,
                    Document.of(
                            ParcodeFile.open(FileChannel.open(FOLDER.resolve(name + ".par")), new Workspace()),
                            schema()));
        }
    }

    @Benchmark
    public void write() throws IOException {
        encode(FOLDER.resolve("table.json"), Compression.NONE, NOWHERE);
    }

    @Benchmark
    public void readAll() throws IOException {
        read("pleat", "");
    }

    @Benchmark
    public void row() throws IOException {
        read("pleat", "/rows/" + scattered());
    }

    @Benchmark
    public void rowOfCratesFile() throws IOException {
        read("crate", "/rows/" + scattered());
    }

    @Benchmark
    public void key() throws IOException {
        read("pleat-lz4", "/index/row-" + scattered());
    }

    @Benchmark
    public void keyOfCratesFile() throws IOException {
        read("crate-lz4", "/index/row-" + scattered());
    }

    private long scattered() {
        return calls++ * 7919 % ROWS;
    }

    private void read(String file, String pointer) throws IOException {
        requireNonNull(files.get(file)).write(pointer, NOWHERE);
    }
}
