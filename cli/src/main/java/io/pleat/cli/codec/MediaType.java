package io.pleat.cli.codec;

import io.pleat.core.Format;
import io.pleat.core.FormatInfo;
import picocli.CommandLine;

/** Reads a media type, or a format's name in place of its own. Any other word would be passed over in silence. */
public final class MediaType implements CommandLine.ITypeConverter<String> {
    @Override
    public String convert(String text) {
        if (text.isEmpty() || text.contains("/")) {
            return text;
        }
        return Formats.ALL.stream()
                .map(Format::info)
                .filter(format -> format.name().equalsIgnoreCase(text))
                .map(FormatInfo::mediaType)
                .findFirst()
                .orElseThrow(() -> new CommandLine.TypeConversionException(
                        "'" + text + "' is neither a format's name nor a media type such as application/json"));
    }
}
