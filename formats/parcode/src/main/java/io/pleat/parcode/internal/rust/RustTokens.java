package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.internal.rust.RustLexer.Kind;
import io.pleat.parcode.internal.rust.RustLexer.Token;
import java.util.Arrays;
import java.util.List;

/** A place in the tokens of Rust source. */
final class RustTokens {
    private final List<Token> tokens;
    private int at;

    RustTokens(List<Token> tokens) {
        this.tokens = tokens;
    }

    /** How many tokens have been passed. */
    int position() {
        return at;
    }

    Token peek() {
        return peek(0);
    }

    /** A negative number looks back. */
    Token peek(int ahead) {
        return tokens.get(Math.min(at + ahead, tokens.size() - 1));
    }

    Token next() throws FormatException {
        if (peek().kind() == Kind.END) {
            throw RustSchema.error(peek().line(), "it ends too early");
        }
        return tokens.get(at++);
    }

    Token word() throws FormatException {
        if (peek().kind() != Kind.WORD) {
            throw RustSchema.error(peek().line(), "expected a name, and found " + peek().text());
        }
        return next();
    }

    boolean accept(String text) {
        boolean found = peek().is(text);
        at += found ? 1 : 0;
        return found;
    }

    boolean acceptLifetime() {
        boolean found = peek().kind() == Kind.QUOTED;
        at += found ? 1 : 0;
        return found;
    }

    void expect(String text) throws FormatException {
        if (!accept(text)) {
            throw RustSchema.error(peek().line(), "expected " + text + ", and found " + peek().text());
        }
    }

    /** Passes tokens up to one of these marks, outside all brackets, angle brackets too. */
    void skipUntil(String... marks) throws FormatException {
        for (int angles = 0;
                peek().kind() != Kind.END && (angles > 0 || Arrays.stream(marks).noneMatch(peek()::is)); ) {
            angles += peek().is("<") ? 1 : peek().is(">") && angles > 0 ? -1 : 0;
            skipTree();
        }
    }

    /** Passes one token, or one pair of brackets with all between. */
    void skipTree() throws FormatException {
        int open = 0;
        do {
            Token token = next();
            open += token.kind() != Kind.MARK
                    ? 0
                    : "([{".contains(token.text()) ? 1 : ")]}".contains(token.text()) ? -1 : 0;
        } while (open > 0);
    }
}
