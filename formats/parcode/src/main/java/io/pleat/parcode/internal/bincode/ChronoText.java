package io.pleat.parcode.internal.bincode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pleat.parcode.internal.chunks.Buffer;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The dates and times of chrono. They are stored as strings, in the spelling that chrono gives them, which a text that
 * comes in is brought to first. So Rust can load every value that is taken.
 */
public enum ChronoText implements TextForm {
    UTC_DATE_TIME,
    /** In any other time zone. It keeps its offset. */
    DATE_TIME,
    NAIVE_DATE_TIME,
    NAIVE_DATE,
    NAIVE_TIME,
    WEEKDAY,
    MONTH;

    private static final String DATE = "(?<year>\\d{4}|[+-]\\d{4,6})-(?<month>\\d\\d)-(?<day>\\d\\d)";

    /** Digits past the nanosecond would be lost, unless they are zeros. */
    private static final String TIME =
            "(?<hour>\\d\\d):(?<minute>\\d\\d)(?::(?<second>[0-5]\\d|60)(?:\\.(?<fraction>\\d{1,9})0*)?)?";

    private static final Pattern ONLY_DATE = Pattern.compile(DATE);
    private static final Pattern ONLY_TIME = Pattern.compile(TIME);
    private static final Pattern DATE_AND_TIME = Pattern.compile(DATE + "T" + TIME);
    private static final Pattern WITH_OFFSET = Pattern.compile(
            DATE + "[T ]" + TIME + " ?(?:Z|UTC|(?<sign>[+-])(?<hours>[01]\\d|2[0-3]):?(?<minutes>[0-5]\\d))",
            Pattern.CASE_INSENSITIVE);

    private static final int FIRST_YEAR = -262_143;
    private static final int LAST_YEAR = 262_142;

    @Override
    public boolean put(String text, Buffer out) throws IOException {
        try {
            byte[] spelled = spell(text).getBytes(ISO_8859_1);
            BincodeScalars.putVarint(out, spelled.length);
            out.put(spelled);
            return true;
        } catch (DateTimeException notOne) {
            return false;
        }
    }

    @Override
    public String read(BincodeCursor in) throws SchemaMismatch {
        long length = in.count();
        int at = in.take(length);
        for (int i = at; i < in.position; i++) {
            if (in.bytes[i] < ' ') {
                throw in.mismatch("a date or time is not text");
            }
        }
        return new String(in.bytes, at, (int) length, ISO_8859_1);
    }

    private String spell(String text) {
        return switch (this) {
            case UTC_DATE_TIME, DATE_TIME -> withOffset(match(WITH_OFFSET, text));
            case NAIVE_DATE_TIME -> {
                Matcher parts = match(DATE_AND_TIME, text);
                yield date(parts) + "T" + minute(parts) + seconds(parts);
            }
            case NAIVE_DATE -> date(match(ONLY_DATE, text)).toString();
            case NAIVE_TIME -> {
                Matcher parts = match(ONLY_TIME, text);
                yield minute(parts) + seconds(parts);
            }
            case WEEKDAY -> name(DayOfWeek.values(), text).substring(0, 3);
            case MONTH -> name(Month.values(), text);
        };
    }

    /** Offsets are whole minutes, so the seconds stay as they are, and a leap second too. */
    private String withOffset(Matcher parts) {
        LocalDateTime local = date(parts).atTime(minute(parts));
        int offset = parts.group("sign") == null
                ? 0
                : (parts.group("sign").equals("-") ? -1 : 1) * (60 * number(parts, "hours") + number(parts, "minutes"));
        LocalDateTime utc = local.minusMinutes(offset);
        inRange(utc.toLocalDate());
        return this == UTC_DATE_TIME || offset == 0
                ? utc + seconds(parts) + "Z"
                : local + seconds(parts) + parts.group("sign") + parts.group("hours") + ":" + parts.group("minutes");
    }

    private static LocalDate date(Matcher parts) {
        return inRange(LocalDate.of(number(parts, "year"), number(parts, "month"), number(parts, "day")));
    }

    private static LocalDate inRange(LocalDate date) {
        if (date.getYear() < FIRST_YEAR || date.getYear() > LAST_YEAR) {
            throw new DateTimeException("chrono has no such year");
        }
        return date;
    }

    private static LocalTime minute(Matcher parts) {
        return LocalTime.of(number(parts, "hour"), number(parts, "minute"));
    }

    /** With 0, 3, 6 or 9 digits of a fraction. */
    private static String seconds(Matcher parts) {
        String fraction = parts.group("fraction") == null ? "" : (parts.group("fraction") + "00000000").substring(0, 9);
        while (fraction.endsWith("000")) {
            fraction = fraction.substring(0, fraction.length() - 3);
        }
        String second = parts.group("second") == null ? "00" : parts.group("second");
        return ":" + second + (fraction.isEmpty() ? "" : "." + fraction);
    }

    /** The English name that a text is, or is the first three letters of. */
    private static String name(Enum<?>[] values, String text) {
        return Arrays.stream(values)
                .map(Enum::name)
                .filter(name -> text.equalsIgnoreCase(name) || text.equalsIgnoreCase(name.substring(0, 3)))
                .map(name -> name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("no such name"));
    }

    private static Matcher match(Pattern pattern, String text) {
        Matcher parts = pattern.matcher(text);
        if (!parts.matches()) {
            throw new DateTimeException("not in chrono's spelling");
        }
        return parts;
    }

    private static int number(Matcher parts, String group) {
        return Integer.parseInt(parts.group(group));
    }
}
