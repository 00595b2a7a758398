package io.pleat.savestream.internal.info;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.internal.text.JsonEscape;
import java.util.List;
import java.util.Map;

/** Writes a {@link Json} tree compactly, exactly as another language would. */
public enum Spelling {
    /** As {@code JSON.stringify}, which writes v86's info blocks. */
    JAVASCRIPT,
    /** As {@code json.dumps} with no spaces, which writes the reference program's patches. */
    PYTHON;

    public byte[] write(Object tree) throws FormatException {
        StringBuilder out = new StringBuilder();
        write(tree, out, 0);
        return out.toString().getBytes(UTF_8);
    }

    private void write(Object node, StringBuilder out, int depth) throws FormatException {
        // Patches can nest a tree deeper than any one of them is.
        if (depth > 2 * Json.MAX_DEPTH) {
            throw new LimitException("levels of nesting in the info", depth, 2L * Json.MAX_DEPTH);
        }
        if (node instanceof Map<?, ?> members) {
            char before = '{';
            for (Map.Entry<?, ?> member : members.entrySet()) {
                quote((String) member.getKey(), out.append(before));
                write(member.getValue(), out.append(':'), depth + 1);
                before = ',';
            }
            out.append(members.isEmpty() ? "{}" : "}");
        } else if (node instanceof List<?> items) {
            char before = '[';
            for (Object item : items) {
                write(item, out.append(before), depth + 1);
                before = ',';
            }
            out.append(items.isEmpty() ? "[]" : "]");
        } else if (node instanceof String text) {
            quote(text, out);
        } else if (node instanceof JsonNumber number) {
            out.append(number.spelled(this));
        } else {
            out.append(node instanceof Boolean ? node.toString() : "null");
        }
    }

    private void quote(String text, StringBuilder out) {
        out.append('"');
        for (int i = 0; i < text.length(); ) {
            int c = this == PYTHON ? text.charAt(i) : text.codePointAt(i);
            i += Character.charCount(c);
            if (JsonEscape.isNeeded(c) || (this == PYTHON ? c > '~' : Character.getType(c) == Character.SURROGATE)) {
                out.append(JsonEscape.of((char) c));
            } else {
                out.appendCodePoint(c);
            }
        }
        out.append('"');
    }
}
