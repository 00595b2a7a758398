package io.pleat.bench;

import io.pleat.bench.measure.Workloads;
import io.pleat.core.Workspace;
import io.pleat.dedup.DedupInputStream;
import io.pleat.dedup.DedupOptions;
import io.pleat.dedup.DedupOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/** One operation is a whole file, read from the page cache, with the output discarded. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {"-Xms1g", "-XX:+UseSerialGC", "-XX:+UseTransparentHugePages"})
@Warmup(iterations = 3)
@Measurement(iterations = 5)
public class DedupBenchmark {
    static final Path PLAIN = Workloads.FOLDER.resolve("dedup-input.bin");
    static final Path PACKED = Workloads.FOLDER.resolve("dedup-input.dedup");

    @Benchmark
    public long contentDefined() throws IOException {
        return encode(DedupOptions.DEFAULT, OutputStream.nullOutputStream());
    }

    @Benchmark
    public long fixed() throws IOException {
        return encode(DedupOptions.FIXED, OutputStream.nullOutputStream());
    }

    @Benchmark
    public long decode() throws IOException {
        try (Workspace workspace = new Workspace();
                InputStream in = new DedupInputStream(new FileInputStream(PACKED.toFile()), workspace)) {
            return in.transferTo(OutputStream.nullOutputStream());
        }
    }

    static long encode(DedupOptions options, OutputStream out) throws IOException {
        try (Workspace workspace = new Workspace();
                InputStream in = new FileInputStream(PLAIN.toFile());
                DedupOutputStream blocks = DedupOutputStream.stream(out, options, workspace)) {
            return blocks.transferFrom(in);
        }
    }
}
