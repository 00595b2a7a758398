package io.pleat.bench;

import static io.pleat.bench.Results.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Logstream beside gzip and zstd, and beside the Go module's speed as derived from {@code lz4 -b1}. */
final class LogstreamSuite implements Main.Suite {
    // Go eazy with a 65,536-entry table, as shares of the speeds of lz4 -b1 on the same ten files.
    private static final double GO_ENCODE = 0.37;
    private static final double GO_DECODE = 0.17;

    @Override
    public void run(Results results) throws Exception {
        LogstreamBenchmark sizes = new LogstreamBenchmark();
        sizes.load();
        double megabytes = sizes.decode() / 1e6;
        Function<String, Double> rate =
                Tools.jmh(LogstreamBenchmark.class).andThen(operations -> operations * megabytes);

        List<String> command = new ArrayList<>(List.of("lz4", "-b1"));
        Tools.list(Tools.CORPUS.resolve("logs"), ".log").forEach(log -> command.add(log.toString()));
        Matcher lz4 =
                Pattern.compile("(?s).*[ ,]([\\d.]+) MB/s *, *([\\d.]+) MB/s.*").matcher(Tools.run(command));
        if (!lz4.matches()) {
            throw new IOException("lz4 printed no speeds");
        }
        double goEncode = GO_ENCODE * Double.parseDouble(lz4.group(1));
        double goDecode = GO_DECODE * Double.parseDouble(lz4.group(2));

        results.add("fast: bytes", format("%,d", sizes.fast()), "398,000", "385,000");
        results.add(
                "fast: encode",
                format("%.2f x Go (%.0f MB/s)", rate.apply("fast") / goEncode, rate.apply("fast")),
                "1.0 x",
                "1.5 x");
        results.add(
                "decode",
                format("%.2f x Go (%.0f MB/s)", rate.apply("decode") / goDecode, rate.apply("decode")),
                "1.5 x",
                "3 x");
        results.add(
                "best",
                format("%,d bytes at %.1f MB/s", sizes.best(), rate.apply("best")),
                "340,000 at 3 MB/s",
                "332,000");
        results.add("gzip -6, flushed each line", format("%,d bytes at %.0f MB/s", sizes.gzip(), rate.apply("gzip")));
        results.add("zstd -3, flushed each line", format("%,d bytes at %.0f MB/s", sizes.zstd(), rate.apply("zstd")));
        results.add("lz4 -b1", format("%s MB/s and %s MB/s", lz4.group(1), lz4.group(2)));
    }
}
