package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits Rust source into words, literals and single marks, and drops its comments. */
final class RustLexer {
    enum Kind {
        WORD,
        STRING,
        /** A character literal or a lifetime. */
        QUOTED,
        MARK,
        END
    }

    /** A string's text is its value. */
    record Token(Kind kind, String text, int line) {
        boolean is(String source) {
            return (kind == Kind.WORD || kind == Kind.MARK) && text.equals(source);
        }
    }

    private static final Pattern RAW_STRING_START = Pattern.compile("[bc]?r(#{0,255})\"");
    private static final Pattern WORD = Pattern.compile("(?:r#)?([\\p{L}\\p{N}_]+)");
    private static final Pattern CHAR_OR_LIFETIME = Pattern.compile("'(?:\\\\.[^']{0,10}'|[^'\\\\]'|[\\p{L}\\p{N}_]*)");
    private static final Pattern ESCAPE =
            Pattern.compile("\\\\(?:u\\{(10\\p{XDigit}{4}|\\p{XDigit}{1,5})}|x(\\p{XDigit}{2})|(.))");

    private final String source;
    private final List<Token> tokens = new ArrayList<>();
    private int at;
    private int line;

    private RustLexer(String source, int firstLine) {
        this.source = source.replace("\r\n", "\n").replace('\r', '\n');
        this.line = firstLine;
    }

    static List<Token> tokens(String source, int firstLine) throws FormatException {
        RustLexer lexer = new RustLexer(source, firstLine);
        while (lexer.at < lexer.source.length()) {
            lexer.next();
        }
        lexer.tokens.add(new Token(Kind.END, "the end", lexer.line));
        return lexer.tokens;
    }

    private void next() throws FormatException {
        Matcher found = WORD.matcher(source).region(at, source.length());
        if (Character.isWhitespace(source.charAt(at))) {
            moveTo(at + 1);
        } else if (source.startsWith("//", at)) {
            int end = source.indexOf('\n', at);
            moveTo(end < 0 ? source.length() : end);
        } else if (source.startsWith("/*", at)) {
            skipBlockComment();
        } else if (found.usePattern(RAW_STRING_START).lookingAt()) {
            String close = "\"" + found.group(1);
            int end = closed(source.indexOf(close, found.end()), "a string");
            add(Kind.STRING, source.substring(found.end(), end), end + close.length());
        } else if (source.charAt(at) == '"') {
            readString();
        } else if (found.usePattern(CHAR_OR_LIFETIME).lookingAt()) {
            add(Kind.QUOTED, found.group(), found.end());
        } else if (found.usePattern(WORD).lookingAt()) {
            add(Kind.WORD, found.group(1), found.end());
        } else {
            int length = source.startsWith("::", at) || source.startsWith("->", at) ? 2 : 1;
            add(Kind.MARK, source.substring(at, at + length), at + length);
        }
    }

    private void readString() throws FormatException {
        int end = at + 1;
        while (end < source.length() && source.charAt(end) != '"') {
            end += source.charAt(end) == '\\' ? 2 : 1;
        }
        String body = source.substring(at + 1, closed(end < source.length() ? end : -1, "a string"));
        add(
                Kind.STRING,
                ESCAPE.matcher(body).replaceAll(escape -> Matcher.quoteReplacement(unescape(escape))),
                end + 1);
    }

    private static String unescape(java.util.regex.MatchResult escape) {
        if (escape.group(3) == null) {
            return Character.toString(
                    Integer.parseInt(Objects.requireNonNullElse(escape.group(1), escape.group(2)), 16));
        }
        int known = "nrt0".indexOf(escape.group(3));
        return known < 0 ? escape.group(3) : "\n\r\t\0".substring(known, known + 1);
    }

    /** These nest. */
    private void skipBlockComment() throws FormatException {
        int end = at + 2;
        for (int depth = 1; depth > 0; ) {
            closed(end < source.length() ? end : -1, "a comment");
            int step = source.startsWith("/*", end) ? 1 : source.startsWith("*/", end) ? -1 : 0;
            depth += step;
            end += step == 0 ? 1 : 2;
        }
        moveTo(end);
    }

    private int closed(int end, String what) throws FormatException {
        if (end < 0) {
            throw RustSchema.error(line, what + " is not closed");
        }
        return end;
    }

    private void add(Kind kind, String text, int end) {
        tokens.add(new Token(kind, text, line));
        moveTo(end);
    }

    private void moveTo(int end) {
        for (; at < end; at++) {
            line += source.charAt(at) == '\n' ? 1 : 0;
        }
    }
}
