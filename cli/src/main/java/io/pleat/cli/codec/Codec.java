package io.pleat.cli.codec;

import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** The three operations that every format has, in this process or behind a gateway. Warnings go to the workspace. */
public interface Codec extends AutoCloseable {
    /** What a compress or decompress did. */
    record Result(String format, long bytesIn, long bytesOut) {}

    Result compress(InputStream plain, OutputStream packed, String mediaType, Options options, Workspace workspace)
            throws IOException;

    Result decompress(InputStream packed, OutputStream plain, String mediaType, Workspace workspace) throws IOException;

    Report inspect(InputStream packed, String mediaType, Workspace workspace) throws IOException;

    @Override
    default void close() {}
}
