package io.pleat.logstream;

import io.pleat.core.Report;
import io.pleat.core.Report.Fact;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** The totals and segments of a stream, for {@code inspect}. */
final class LogReport {
    private final List<List<Fact>> listed = new ArrayList<>();
    private long segments;
    private long largestWindow;
    private long literals;
    private long literalBytes;
    private long copies;
    private long copyBytes;
    private long paddingBytes;
    private long breaks;

    /** Where the run of meta tags that may lead to a reset began, or -1. */
    private long headerOffset = -1;

    private LogReport() {}

    /** Describes a stream; {@code packedBytes} gives the size of its file once it has been read. */
    static Report of(InputStream bare, LongSupplier packedBytes) throws IOException {
        LogReport survey = new LogReport();
        ElementWalker walker = new ElementWalker(bare, 0);
        while (walker.next()) {
            survey.count(walker);
        }
        if (walker.element.window == 0) {
            throw Element.headless(!walker.sawOnlyZeros(), walker.size());
        }
        survey.literalBytes += walker.tornLiteralBytes();
        String damage =
                walker.isTorn() ? String.valueOf(Element.torn(walker.offset()).getMessage()) : "";
        long plainBytes = survey.literalBytes + survey.copyBytes;
        return new Report(
                LogstreamFormat.NAME, packedBytes.getAsLong(), plainBytes, survey.facts(), survey.listed, damage);
    }

    private void count(ElementWalker walker) {
        Element element = walker.element;
        long header = headerOffset < 0 ? walker.offset() : headerOffset;
        headerOffset = -1;
        switch (element.kind) {
            case LITERAL -> {
                literals++;
                literalBytes += element.length;
            }
            case COPY -> {
                copies++;
                copyBytes += element.length;
            }
            case PADDING -> paddingBytes += walker.headerBytes();
            case BREAK -> breaks++;
            case MAGIC -> headerOffset = walker.offset();
            case VERSION -> headerOffset = header;
            case RESET -> addSegment(header, element.window);
        }
    }

    private void addSegment(long offset, long window) {
        largestWindow = Math.max(largestWindow, window);
        if (segments++ < Report.MAX_PARTS) {
            listed.add(List.of(
                    Fact.of("segment", segments - 1),
                    Fact.of("offset", offset),
                    Fact.of("plain_offset", literalBytes + copyBytes),
                    Fact.of("window", window)));
        }
    }

    private List<Fact> facts() {
        return List.of(
                Fact.of("window", largestWindow),
                Fact.of("segments", segments),
                Fact.of("literals", literals),
                Fact.of("literal_bytes", literalBytes),
                Fact.of("copies", copies),
                Fact.of("copy_bytes", copyBytes),
                Fact.of("padding_bytes", paddingBytes),
                Fact.of("breaks", breaks));
    }
}
