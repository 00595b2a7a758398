package io.pleat.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pleat.bench.measure.Tools;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * An endless log in which no line comes twice. It takes bursts of lines from the ten real logs of the corpus, puts a rising
 * time before each, and draws half of its longer numbers anew, as the ids and durations of a real log would change.
 */
final class MadeUpLog {
    /** It is in one line of 200,000, and nowhere in the corpus. */
    static final String RARE_WORD = "segfault";

    private static final int RARE_EVERY = 200_000;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<String> sources = new ArrayList<>();
    private long micros = 1_700_000_000_000_000L;
    private long count;
    private int next;

    MadeUpLog() throws IOException {
        for (Path log : Tools.list(Tools.CORPUS.resolve("logs"), ".log")) {
            sources.addAll(Files.readAllLines(log, ISO_8859_1));
        }
    }

    byte[] line() {
        next = random.nextInt(20) == 0 ? random.nextInt(sources.size()) : (next + 1) % sources.size();
        micros += 1 + random.nextInt(2000);
        String text = ++count % RARE_EVERY == 0
                ? "kernel: worker[" + random.nextInt(32_768) + "]: " + RARE_WORD + " at 0 error 4"
                : sources.get(next);
        byte[] line = (micros + " " + text + "\n").getBytes(ISO_8859_1);
        for (int at = line.length - 1 - text.length(); at < line.length; at++) {
            int start = at;
            while (line[at] >= '0' && line[at] <= '9') {
                at++;
            }
            if (at - start >= 4 && random.nextBoolean()) {
                for (int digit = at - 3; digit < at; digit++) {
                    line[digit] = (byte) ('0' + random.nextInt(10));
                }
            }
        }
        return line;
    }

    /** Writes whole lines until the file has at least this size. */
    Path write(Path file, long size) throws IOException {
        try (FileOutputStream disk = new FileOutputStream(file.toFile());
                OutputStream out = new BufferedOutputStream(disk, 1 << 20)) {
            for (long written = 0; written < size; ) {
                byte[] line = line();
                out.write(line);
                written += line.length;
            }
            out.flush();
            disk.getFD().sync();
        }
        return file;
    }
}
