package io.pleat.service;

import io.grpc.Metadata;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The meters of one operation on one format. */
public final class CallMetrics {
    private static final Metadata.Key<String> PLAIN_BYTES = key("pleat-plain-bytes");
    private static final Metadata.Key<String> PACKED_BYTES = key("pleat-packed-bytes");
    private static final double[] RATIOS = {1, 1.25, 1.5, 2, 3, 4, 6, 8, 12, 16, 32, 64, 256, 1024};
    private static final long[] MILLIS = {1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 10_000, 60_000, 600_000};

    private final MeterRegistry registry;
    private final String errorsName;
    private final Tags tags;
    private final Counter bytesIn;
    private final Counter bytesOut;
    private final DistributionSummary ratio;
    private final Timer duration;
    private final AtomicInteger open = new AtomicInteger();

    /** Registers the meters. Make one instance for each prefix, format and operation. */
    public CallMetrics(MeterRegistry registry, String prefix, String format, Operation operation) {
        this.registry = registry;
        this.errorsName = prefix + ".errors";
        this.tags = Tags.of("format", format, "operation", operation.name());
        bytesIn = Counter.builder(prefix + ".bytes.in")
                .description("Data from callers")
                .tags(tags)
                .register(registry);
        bytesOut = Counter.builder(prefix + ".bytes.out")
                .description("Data to callers")
                .tags(tags)
                .register(registry);
        ratio = DistributionSummary.builder(prefix + ".compression.ratio")
                .description("Plain bytes over packed bytes, for each call that succeeded")
                .serviceLevelObjectives(RATIOS)
                .tags(tags)
                .register(registry);
        duration = Timer.builder(prefix + ".call.duration")
                .description("How long calls were open")
                .serviceLevelObjectives(
                        Arrays.stream(MILLIS).mapToObj(Duration::ofMillis).toArray(Duration[]::new))
                .tags(tags)
                .register(registry);
        Gauge.builder(prefix + ".open.streams", open::get)
                .description("Calls open now")
                .tags(tags)
                .register(registry);
    }

    /** Notes a call's sizes in its trailers, where the gateway finds them without knowing its messages. */
    static void putSizes(Metadata trailers, long plainBytes, long packedBytes) {
        removeSizes(trailers);
        trailers.put(PLAIN_BYTES, Long.toString(plainBytes));
        trailers.put(PACKED_BYTES, Long.toString(packedBytes));
    }

    /** Takes them out again, for a caller that must not learn them. */
    public static void removeSizes(Metadata trailers) {
        trailers.discardAll(PLAIN_BYTES);
        trailers.discardAll(PACKED_BYTES);
    }

    public void opened() {
        open.incrementAndGet();
    }

    /** Counts a call as open elsewhere from now on. */
    public void moveTo(CallMetrics other) {
        open.decrementAndGet();
        other.opened();
    }

    public void received(long bytes) {
        bytesIn.increment((double) bytes);
    }

    public void sent(long bytes) {
        bytesOut.increment((double) bytes);
    }

    public void closed(long startNanos, CallOutcome outcome) {
        Metadata trailers = outcome.trailers();
        open.decrementAndGet();
        duration.record(System.nanoTime() - startNanos, TimeUnit.NANOSECONDS);
        if (!outcome.status().isOk()) {
            Counter.builder(errorsName)
                    .description("Calls that failed")
                    .tags(tags.and("reason", Errors.reasonOf(outcome)))
                    .register(registry)
                    .increment();
        } else if (size(trailers, PLAIN_BYTES) > 0 && size(trailers, PACKED_BYTES) > 0) {
            ratio.record((double) size(trailers, PLAIN_BYTES) / size(trailers, PACKED_BYTES));
        }
    }

    private static long size(Metadata trailers, Metadata.Key<String> key) {
        String value = trailers.get(key);
        return value == null ? 0 : Long.parseLong(value);
    }

    private static Metadata.Key<String> key(String name) {
        return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
    }
}
