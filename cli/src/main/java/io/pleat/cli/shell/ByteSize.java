package io.pleat.cli.shell;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Reads a number of bytes, as in 4096, 64k or 32MiB. Every unit is a power of 1,024. */
public final class ByteSize implements CommandLine.ITypeConverter<Long> {
    private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,18}) ?(?:([kmgt])i?)?b?");

    @Override
    public Long convert(String text) {
        Matcher size = SIZE.matcher(text);
        if (size.matches()) {
            long number = Long.parseLong(size.group(1));
            int shift = size.group(2) == null
                    ? 0
                    : 10 * (1 + "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT)));
            if (number <= Long.MAX_VALUE >> shift) {
                return number << shift;
            }
        }
        throw new CommandLine.TypeConversionException("'" + text + "' is not a size such as 4096, 64K or 32M");
    }

    /** Narrows a size that a setting holds as an int. */
    public static int toInt(long size, String flag) {
        if (size > Integer.MAX_VALUE) {
            throw new UsageException(flag + " is too large: " + size);
        }
        return (int) size;
    }
}
