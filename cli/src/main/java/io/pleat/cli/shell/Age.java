package io.pleat.cli.shell;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Map;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Reads a length of time, as in 0s, 90m, 24h, 30d or 1h30m. */
public final class Age implements CommandLine.ITypeConverter<Duration> {
    private static final Pattern STEP = Pattern.compile("(\\d{1,9})([smhdw])");
    private static final Map<String, Duration> UNITS = Map.of(
            "s",
            Duration.ofSeconds(1),
            "m",
            Duration.ofMinutes(1),
            "h",
            Duration.ofHours(1),
            "d",
            Duration.ofDays(1),
            "w",
            Duration.ofDays(7));
    private static final Duration LONGEST = Duration.ofDays(1000 * 365);

    /** Units are in lower case only, since 6M could as well mean months. */
    @Override
    public Duration convert(String text) {
        Duration sum = STEP.matcher(text)
                .results()
                .map(step -> requireNonNull(UNITS.get(step.group(2))).multipliedBy(Long.parseLong(step.group(1))))
                .reduce(Duration.ZERO, Duration::plus);
        if (!text.matches("0|(" + STEP + "){1,5}") || sum.compareTo(LONGEST) > 0) {
            throw new CommandLine.TypeConversionException(
                    "'" + text + "' is not a length of time such as 0s, 90m, 24h or 30d");
        }
        return sum;
    }
}
