package io.pleat.parcode;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The value that a file holds, as JSON. Each question takes a JSON Pointer (RFC 6901), where {@code ""} is the whole,
 * and reads only the chunks on the way to it. Answers are compact UTF-8. Not thread-safe.
 */
public final class Document {
    private final ParcodeFile file;
    private final Root root;

    private interface Root {
        Value open(Query query) throws IOException;
    }

    private interface Question<T> {
        T ask(Value value, Buffer out) throws IOException;
    }

    private Document(ParcodeFile file, Root root) {
        this.file = file;
        this.root = root;
    }

    /** Reads a file that describes itself, as {@link #encode} writes without a schema. */
    public static Document of(ParcodeFile file) throws IOException {
        if (!JsonLayout.isSelfDescribing(file)) {
            throw new FormatException(
                    Reason.SCHEMA_MISMATCH,
                    "this file does not describe itself, so its values need the writer's schema",
                    file.root().offset());
        }
        return new Document(file, query -> JsonContainer.rootValue(file.root(), query));
    }

    /** Reads a file with the types of the program that wrote it. */
    public static Document of(ParcodeFile file, Schema schema) throws IOException {
        if (JsonLayout.isSelfDescribing(file)) {
            throw new FormatException(
                    Reason.SCHEMA_MISMATCH,
                    "this file describes itself, and takes no schema",
                    file.root().offset());
        }
        return new Document(file, query -> TypedValues.ofChunk(schema.root, false, file.root(), query));
    }

    /**
     * Writes a JSON document as a file: one that the crate can load if there is a schema, and otherwise one that
     * describes itself. The JSON may be in any Unicode encoding. Both streams are left open.
     */
    public static void encode(
            InputStream json, @Nullable Schema schema, OutputStream out, ParcodeOptions options, Workspace workspace)
            throws IOException {
        ChunkWriter writer = new ChunkWriter(out, options.level(), workspace);
        writer.finish(JsonInput.read(
                json,
                workspace,
                in -> schema == null
                        ? new JsonEncoder(in.parser, writer, options.compression(), workspace).encode()
                        : new ChunkEncoder(in, writer, options.compression(), workspace)
                                .encode(schema.root, false, Compression.NONE)));
    }

    /** Writes the value. */
    public void write(String pointer, OutputStream out) throws IOException {
        ask(pointer, out, (value, text) -> {
            value.write(text);
            return true;
        });
    }

    /** The number of items of an array, or of members of an object. */
    public long length(String pointer) throws IOException {
        return ask(pointer, OutputStream.nullOutputStream(), (value, text) -> value.length());
    }

    /**
     * Writes an array's items from {@code start} to before {@code end}. A negative bound counts from the end, and one
     * out of range is clipped.
     */
    public void writeSlice(String pointer, long start, long end, OutputStream out) throws IOException {
        ask(pointer, out, (value, text) -> {
            long length = value.length();
            long first = clip(start, length);
            value.writeSlice(first, Math.max(first, clip(end, length)), text);
            return true;
        });
    }

    /** Writes the names of an object's members, as an array. */
    public void writeKeys(String pointer, OutputStream out) throws IOException {
        ask(pointer, out, (value, text) -> {
            value.writeKeys(text);
            return true;
        });
    }

    private static long clip(long bound, long length) {
        return bound < 0 ? Math.max(0, length + bound) : Math.min(bound, length);
    }

    private <T> T ask(String pointer, OutputStream out, Question<T> question) throws IOException {
        if (!pointer.isEmpty() && pointer.charAt(0) != '/') {
            throw new FormatException(
                    Reason.OUT_OF_RANGE,
                    "a JSON Pointer is empty or begins with /, unlike '" + Printable.brief(pointer, 200) + "'");
        }
        int reached = 0;
        try (Query query = new Query(file);
                Buffer text = new Buffer(file.workspace, out)) {
            Value value = root.open(query);
            while (reached < pointer.length()) {
                int slash = pointer.indexOf('/', reached + 1);
                int end = slash < 0 ? pointer.length() : slash;
                Value child = value.child(
                        pointer.substring(reached + 1, end).replace("~1", "/").replace("~0", "~"));
                reached = end;
                if (child == null) {
                    throw new FormatException(Reason.OUT_OF_RANGE, "there is no such value");
                }
                value = child;
            }
            T answer = question.ask(value, text);
            text.flush();
            return answer;
        } catch (Misfit e) {
            throw e.at(pointer.substring(0, reached));
        } catch (FormatException e) {
            throw e.reason() == Reason.OUT_OF_RANGE
                    ? e.within("at '" + Printable.brief(pointer.substring(0, reached), 200) + "'", -1)
                    : e;
        }
    }
}
