package io.pleat.cli.codec;

import io.pleat.core.Options;
import io.pleat.core.Report;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** The three operations that every format has, in this process or behind a gateway. */
public interface Codec extends AutoCloseable {
    /** What a compress or decompress did. */
    record Result(String format, long bytesIn, long bytesOut) {}

    Result compress(InputStream plain, OutputStream packed, String mediaType, Options options) throws IOException;

    Result decompress(InputStream packed, OutputStream plain, String mediaType) throws IOException;

    Report inspect(InputStream packed, String mediaType) throws IOException;

    @Override
    default void close() {}
}
