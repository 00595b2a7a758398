package io.pleat.parcode;

import io.pleat.core.Workspace;
import io.pleat.parcode.internal.bincode.TypedEncoder;
import io.pleat.parcode.internal.chunks.TreeWriter;
import io.pleat.parcode.internal.json.JsonEncoder;
import io.pleat.parcode.internal.query.PointerQuery;
import io.pleat.parcode.internal.query.RootValue;
import io.pleat.parcode.internal.values.JsonInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The value that a file holds, as JSON. Each question takes a JSON Pointer (RFC 6901), where {@code ""} is the whole,
 * and reads only the chunks on the way to it. Answers are compact UTF-8. Not thread-safe.
 */
public final class Document {
    private final RootValue root;

    private Document(RootValue root) {
        this.root = root;
    }

    /** Reads a file that describes itself, as {@link #encode} writes without a schema. */
    public static Document of(ParcodeFile file) throws IOException {
        return new Document(new RootValue(file.chunks, null));
    }

    /** Reads a file with the types of the program that wrote it. */
    public static Document of(ParcodeFile file, Schema schema) throws IOException {
        return new Document(new RootValue(file.chunks, schema.root));
    }

    /**
     * Writes a JSON document as a file: one that the crate can load if there is a schema, and otherwise one that
     * describes itself. The JSON may be in any Unicode encoding. Both streams are left open.
     */
    public static void encode(
            InputStream json, @Nullable Schema schema, OutputStream out, ParcodeOptions options, Workspace workspace)
            throws IOException {
        TreeWriter writer = new TreeWriter(out, options.level(), workspace);
        writer.finish(JsonInput.read(
                json,
                workspace,
                in -> schema == null
                        ? new JsonEncoder(in.parser, writer, options.compression(), workspace).encode()
                        : new TypedEncoder(in, writer, options.compression(), workspace)
                                .encode(schema.root, false, Compression.NONE)));
    }

    /** Writes the value. */
    public void write(String pointer, OutputStream out) throws IOException {
        PointerQuery.ask(root, pointer, out, (value, text) -> {
            value.write(text);
            return true;
        });
    }

    /** The number of items of an array, or of members of an object. */
    public long length(String pointer) throws IOException {
        return PointerQuery.ask(root, pointer, OutputStream.nullOutputStream(), (value, text) -> value.length());
    }

    /**
     * Writes an array's items from {@code start} to before {@code end}. A negative bound counts from the end, and one
     * out of range is clipped.
     */
    public void writeSlice(String pointer, long start, long end, OutputStream out) throws IOException {
        PointerQuery.ask(root, pointer, out, (value, text) -> {
            long length = value.length();
            long first = clip(start, length);
            value.writeSlice(first, Math.max(first, clip(end, length)), text);
            return true;
        });
    }

    /** Writes the names of an object's members, as an array. */
    public void writeKeys(String pointer, OutputStream out) throws IOException {
        PointerQuery.ask(root, pointer, out, (value, text) -> {
            value.writeKeys(text);
            return true;
        });
    }

    private static long clip(long bound, long length) {
        return bound < 0 ? Math.max(0, length + bound) : Math.min(bound, length);
    }
}
