package io.pleat.parcode.internal.query;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.parcode.internal.bincode.Type;
import io.pleat.parcode.internal.bincode.TypedValues;
import io.pleat.parcode.internal.chunks.ChunkFile;
import io.pleat.parcode.internal.chunks.ReadBudget;
import io.pleat.parcode.internal.json.JsonContainer;
import io.pleat.parcode.internal.json.JsonLayout;
import io.pleat.parcode.internal.values.Value;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The value of a whole file. This is the one place that tells the layouts apart for reading. */
public final class RootValue {
    private final ChunkFile file;
    private final @Nullable Type type;

    /** {@code type} is the root of the schema, or null for a file that should describe itself. */
    public RootValue(ChunkFile file, @Nullable Type type) throws IOException {
        if (JsonLayout.isSelfDescribing(file) != (type == null)) {
            throw new FormatException(
                    Reason.SCHEMA_MISMATCH,
                    type == null
                            ? "this file does not describe itself, so its values need the writer's schema"
                            : "this file describes itself, and takes no schema",
                    file.root().offset());
        }
        this.file = file;
        this.type = type;
    }

    ChunkFile file() {
        return file;
    }

    Value open(ReadBudget budget) throws IOException {
        return type == null
                ? JsonContainer.rootValue(file.root(), budget)
                : TypedValues.ofChunk(type, false, file.root(), budget);
    }
}
