package io.pleat.spritefs;

import io.pleat.core.Workspace;
import io.pleat.spritefs.internal.records.RecordJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Records as JSON Lines. A line has the header's fields, the type's {@code name}, and one of: {@code fields}; {@code
 * opaque}, the body in hexadecimal; or {@code sealed}, the stored body of an encrypted record.
 */
public final class JsonLines {
    private JsonLines() {}

    /** Writes a line for each record. Returns how many of them were sealed. */
    public static long dump(RecordReader records, OutputStream out) throws IOException {
        return RecordJson.dump(records.input, out);
    }

    /**
     * Writes the record of each line. The lines may be in any Unicode encoding. If {@code kind} is not given, the names
     * in the lines stand for it, which will not do for encryption.
     */
    public static void load(
            InputStream lines, @Nullable StreamKind kind, @Nullable Key key, OutputStream out, Workspace workspace)
            throws IOException {
        RecordJson.load(lines, kind, Key.unwrap(key), out, workspace);
    }
}
