package io.pleat.parcode;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.text.TextInput;
import io.pleat.parcode.internal.bincode.Type;
import io.pleat.parcode.internal.rust.RustSchema;
import java.io.IOException;
import java.io.InputStream;

/** The types of a file, taken from the Rust source that defines them. Immutable. */
public final class Schema {
    private static final int MAX_SOURCE_BYTES = 4 << 20;

    final Type root;

    private Schema(Type root) {
        this.root = root;
    }

    /**
     * Reads Rust source in any Unicode encoding. Only the types that {@code rootType} needs must be ones that can be
     * honoured; an error names the line of one that cannot.
     *
     * @param rootType the file's type, as in {@code World} or {@code Vec<u64>}
     */
    public static Schema parse(InputStream rustSource, String rootType) throws IOException {
        byte[] bytes = rustSource.readNBytes(MAX_SOURCE_BYTES + 1);
        if (bytes.length > MAX_SOURCE_BYTES) {
            throw new FormatException(Reason.LIMIT_EXCEEDED, "the schema has more than " + MAX_SOURCE_BYTES + " bytes");
        }
        return new Schema(RustSchema.rootOf(TextInput.decode(bytes), rootType));
    }
}
