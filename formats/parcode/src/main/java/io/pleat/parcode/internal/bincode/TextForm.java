package io.pleat.parcode.internal.bincode;

import io.pleat.parcode.internal.chunks.Buffer;
import java.io.IOException;

/** How a type is stored that JSON has as a string, and that not every string is a value of. */
public interface TextForm {
    /** Writes the value as bincode. Returns false if the text is no value of this type. */
    boolean put(String text, Buffer out) throws IOException;

    /** Reads a value, and spells it as serde_json would. */
    String read(BincodeCursor in) throws SchemaMismatch;
}
