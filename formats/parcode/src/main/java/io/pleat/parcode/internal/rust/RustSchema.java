package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.text.Printable;
import io.pleat.parcode.internal.bincode.Type;

/** The way from Rust source to a {@link Type}: split it into tokens, parse its items, and resolve the root's names. */
public final class RustSchema {
    private RustSchema() {}

    public static Type rootOf(String source, String rootType) throws FormatException {
        RustModule file = ModuleParser.parse(new RustTokens(RustLexer.tokens(source, 1)));
        RustTokens name = new RustTokens(RustLexer.tokens(rootType, 0));
        Syntax.WrittenType root = new TypeParser(name).type();
        if (name.peek().kind() != RustLexer.Kind.END || root.form() == Syntax.Form.OTHER) {
            throw error(0, "it must be one type, such as World or Vec<u64>");
        }
        return TypeResolver.resolve(root, file);
    }

    /** An error in the schema. Line 0 is the name of the root type. */
    static FormatException error(int line, String cause) {
        return new FormatException(
                Reason.BAD_SCHEMA, (line == 0 ? "the root type" : "line " + line) + ": " + Printable.brief(cause, 300));
    }
}
