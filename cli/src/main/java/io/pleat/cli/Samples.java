package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.cli.DemoCommand.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** The demo's inputs: one for each format, made up from a fixed seed. */
final class Samples {
    private Samples() {}

    static List<Sample> write(Path folder) throws IOException {
        return List.of(write(folder, "server.log", "", log()));
    }

    private static Sample write(Path folder, String name, String mediaType, byte[] content) throws IOException {
        return new Sample(name, Files.write(folder.resolve(name), content), mediaType);
    }

    private static byte[] log() {
        String[] events = {
            "INFO  [http-worker] com.example.shop.OrderResource - GET /api/v2/orders/%d answered 200 OK",
            "INFO  [http-worker] com.example.shop.CartResource - POST /api/v2/carts/%d/items answered 201 Created",
            "DEBUG [db-pool] com.example.shop.Database - connection %d returned to the pool, none waiting",
            "WARN  [scheduler] com.example.shop.Stock - product %d is below its reorder level"
        };
        Random random = new Random(1);
        StringBuilder log = new StringBuilder();
        Instant time = Instant.parse("2026-01-01T00:00:00Z");
        for (int line = 0; line < 20_000; line++) {
            time = time.plusMillis(random.nextInt(200));
            String event = String.format(Locale.ROOT, events[random.nextInt(events.length)], random.nextInt(300));
            log.append(time).append(' ').append(event).append('\n');
        }
        return log.toString().getBytes(UTF_8);
    }
}
