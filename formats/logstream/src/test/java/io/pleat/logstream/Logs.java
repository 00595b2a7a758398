package io.pleat.logstream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pleat.core.testing.Data;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded logs, and the plainest way to work out what is in them. */
final class Logs {
    private static final List<String> WORDS =
            List.of("GET /orders ", "WARN slow ", "user=", "took ", "status=200 ", "\n", "ms\n");

    private Logs() {}

    /** Exactly this many bytes, so it seldom ends with a line. */
    static byte[] text(long seed, int size) {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder();
        while (text.length() < size) {
            text.append(WORDS.get(random.nextInt(WORDS.size()))).append(random.nextInt(100));
        }
        return text.substring(0, size).getBytes(ISO_8859_1);
    }

    /** Empty lines, CRLF, lone carriage returns, zeros and bytes that are not UTF-8. */
    static byte[] awkward(SplittableRandom random, int size) {
        byte[] alphabet = Data.hex("0a 0a 0d 00 0b 8a ff e2 20 2e 61 61 61 62 62 63 41 42 31");
        byte[] log = new byte[size];
        for (int i = 0; i < size; i++) {
            log[i] = alphabet[random.nextInt(alphabet.length)];
        }
        return log;
    }

    static List<byte[]> split(byte[] log, SplittableRandom random, int pieces) {
        int[] cuts = IntStream.concat(IntStream.of(0, log.length), random.ints(pieces - 1, 0, log.length + 1))
                .sorted()
                .toArray();
        return IntStream.range(0, pieces)
                .mapToObj(i -> Arrays.copyOfRange(log, cuts[i], cuts[i + 1]))
                .toList();
    }

    static long lineFeeds(byte[] log) {
        return IntStream.range(0, log.length).filter(i -> log[i] == '\n').count();
    }

    static byte[] tail(byte[] log, long count) {
        int start = log.length;
        for (long taken = 0; taken < count && start > 0; taken++) {
            do {
                start--;
            } while (start > 0 && log[start - 1] != '\n');
        }
        return Arrays.copyOfRange(log, start, log.length);
    }
}
