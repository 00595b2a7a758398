package io.pleat.bench.measure;

import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Times work in this process that JMH cannot: what waits for a disk, or is generated at run time. */
public final class Stopwatch {
    private Stopwatch() {}

    public interface Work {
        void run() throws Exception;
    }

    public static double seconds(Work work) throws Exception {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    /** Runs the works in turn, so that all meet the same noise. Returns each one's times, sorted. */
    public static double[][] inTurn(int rounds, Work... works) throws Exception {
        double[][] times = new double[works.length][rounds];
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < works.length; i++) {
                times[i][round] = seconds(works[i]);
            }
        }
        Arrays.stream(times).forEach(Arrays::sort);
        return times;
    }

    public static double median(double[] sorted) {
        return sorted[sorted.length / 2];
    }

    public static String percentiles(double[] sorted) {
        return Results.format("p50 %.2f ms, p99 %.2f ms", median(sorted) * 1e3, sorted[sorted.length * 99 / 100] * 1e3);
    }

    /** Runs one work on several threads at once. */
    public static void together(int threads, Work work) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            Callable<Boolean> task = () -> {
                work.run();
                return true;
            };
            for (Future<Boolean> done : pool.invokeAll(Collections.nCopies(threads, task))) {
                done.get();
            }
        } finally {
            pool.shutdown();
        }
    }

    /** The peer of a durable write: this many bytes added to a file, and a sync. */
    public static Work bareSync(FileChannel file, int bytes) {
        return () -> {
            file.write(ByteBuffer.allocate(bytes));
            file.force(false);
        };
    }
}
