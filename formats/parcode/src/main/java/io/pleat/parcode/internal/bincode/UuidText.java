package io.pleat.parcode.internal.bincode;

import io.pleat.parcode.internal.chunks.Buffer;
import java.io.IOException;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** A {@code uuid::Uuid}. It is stored as a string of bytes: the count 16, then those. */
public final class UuidText implements TextForm {
    private static final int BYTES = 16;

    private static final Pattern SPELLINGS = Pattern.compile("\\p{XDigit}{32}|UUID|urn:uuid:UUID|\\{UUID}"
            .replace("UUID", "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"));

    @Override
    public boolean put(String text, Buffer out) throws IOException {
        if (!SPELLINGS.matcher(text).matches()) {
            return false;
        }
        out.put(BYTES);
        out.put(bytesOf(text));
        return true;
    }

    @Override
    public String read(BincodeCursor in) throws SchemaMismatch {
        if (in.count() != BYTES) {
            throw in.mismatch("a Uuid does not have " + BYTES + " bytes");
        }
        int at = in.take(BYTES);
        return new StringBuilder(HexFormat.of().formatHex(in.bytes, at, at + BYTES))
                .insert(20, '-')
                .insert(16, '-')
                .insert(12, '-')
                .insert(8, '-')
                .toString();
    }

    /** For a text that {@link #put} has taken. */
    static byte[] bytesOf(String text) {
        String digits = text.replace("-", "").replace("}", "");
        return HexFormat.of().parseHex(digits, digits.length() - 2 * BYTES, digits.length());
    }
}
