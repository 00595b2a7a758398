package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.internal.rust.RustLexer.Kind;
import io.pleat.parcode.internal.rust.RustLexer.Token;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A place in the tokens of Rust source. */
final class RustTokens {
    private static final int MAX_DEPTH = 100;

    private final List<Token> tokens;
    private int at;
    private int depth;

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

    /** Passes a {@code pub} in any of its forms. */
    boolean acceptVisibility() throws FormatException {
        boolean found = accept("pub");
        if (found && peek().is("(") && Stream.of("crate", "super", "self", "in").anyMatch(peek(1)::is)) {
            skipTree();
        }
        return found;
    }

    /** Passes names and the {@code ::} between and after them. One at the start gives an empty first segment. */
    List<String> path() throws FormatException {
        List<String> segments = new ArrayList<>();
        if (peek().is("::") && peek(1).kind() == Kind.WORD) {
            segments.add("");
        }
        accept("::");
        for (boolean more = true; more && peek().kind() == Kind.WORD; more = accept("::")) {
            segments.add(next().text());
            if (segments.size() > MAX_DEPTH) {
                throw RustSchema.error(peek().line(), "a path has more than " + MAX_DEPTH + " names");
            }
        }
        return segments;
    }

    /** Counts one level of whatever a parser recurses into, until {@link #leave}. */
    void enter() throws FormatException {
        if (++depth > MAX_DEPTH) {
            throw RustSchema.error(peek().line(), "the source nests deeper than " + MAX_DEPTH + " levels");
        }
    }

    void leave() {
        depth--;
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

    /** As {@link #skipUntil}, for places where {@code <} may be an operator. */
    void skipTreesUntil(String... marks) throws FormatException {
        while (Arrays.stream(marks).noneMatch(peek()::is)) {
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
