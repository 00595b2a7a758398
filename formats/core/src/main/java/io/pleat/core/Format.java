package io.pleat.core;

import io.pleat.core.store.StoredFile;
import io.pleat.core.store.StoredFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * One storage format, seen as a whole-stream codec. Implementations are stateless and thread-safe. They close
 * neither stream, and they report bad input as a {@link FormatException}.
 */
public interface Format {
    /** Says what this format is called and which inputs belong to it. */
    FormatInfo info();

    /** Packs all of {@code plain}. The result does not depend on how {@code plain} splits its reads. */
    void compress(InputStream plain, OutputStream packed, Options options, Workspace workspace) throws IOException;

    /** Unpacks all of {@code packed}, bare or inside zstd. What precedes a fault is written before it is thrown. */
    void decompress(InputStream packed, OutputStream plain, Workspace workspace) throws IOException;

    /** Reads all of {@code packed} and describes its structure. */
    Report inspect(InputStream packed, Workspace workspace) throws IOException;

    /** How it is kept in a store. Unless a format knows better, that is as one packed file. */
    default StoredFormat stored() {
        return new StoredFile(this);
    }
}
