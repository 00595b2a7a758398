package io.pleat.parcode;

import io.pleat.core.FormatException;
import io.pleat.parcode.RustItems.Attribute;
import io.pleat.parcode.RustItems.Definition;
import io.pleat.parcode.RustItems.Member;
import io.pleat.parcode.RustItems.Shape;
import io.pleat.parcode.RustItems.Use;
import io.pleat.parcode.RustLexer.Kind;
import io.pleat.parcode.RustLexer.Token;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Finds the type definitions in Rust source, and passes over everything else. */
final class RustParser {
    private static final int MAX_DEPTH = 100;

    private final List<Token> tokens;
    private final RustItems items = new RustItems();
    private final RustImports imports;
    private int at;
    private int depth;

    RustParser(List<Token> tokens) {
        this.tokens = tokens;
        this.imports = new RustImports(tokens);
    }

    RustItems parseFile() throws FormatException {
        while (peek().kind() != Kind.END) {
            item();
        }
        return items;
    }

    Use parseOnlyType() throws FormatException {
        Use type = type();
        if (peek().kind() != Kind.END || type.name().equals(Use.UNKNOWN)) {
            throw Schema.error(0, "it must be one type, such as World or Vec<u64>");
        }
        // The file's modules are not known here, so this path's first segment cannot be judged.
        return new Use(type.name().replaceFirst(".*::", ""), type.arguments(), type.line());
    }

    /** A module's items count as the file's, so its braces are passed over one by one. */
    private void item() throws FormatException {
        List<Attribute> attributes = attributes();
        visibility();
        boolean forTests = attributes.stream()
                .anyMatch(attribute ->
                        attribute.owner().equals("cfg") && attribute.key().equals("test"));
        if (!forTests
                && (peek().is("struct") || peek().is("enum") || peek().is("type"))
                && peek(1).kind() == Kind.WORD) {
            Definition definition = definition(attributes);
            items.definitions
                    .computeIfAbsent(definition.name(), name -> new ArrayList<>())
                    .add(definition);
        } else if (!forTests && peek().is("mod") && peek(2).is("{")) {
            at += 3;
        } else if (!accept("}")) {
            skipItem();
        }
    }

    private void skipItem() throws FormatException {
        if (peek().is("const") && peek(2).is(":") && peek(4).is("=") && peek(6).is(";")) {
            items.constants.put(peek(1).text(), peek(5).text());
        }
        while (peek().kind() != Kind.END && !accept(";")) {
            if (peek().is("Serialize") && peek(1).is("for")) {
                items.handWritten.put(peek(2).text(), peek().line());
            }
            boolean last = peek().is("{");
            skipTree();
            if (last) {
                return;
            }
        }
    }

    private Definition definition(List<Attribute> attributes) throws FormatException {
        Token keyword = next();
        Token name = next();
        List<String> parameters = parameters();
        if (keyword.is("type")) {
            expect("=");
            Member target = new Member("", type(), List.of());
            return new Definition(
                    name.text(), Shape.ALIAS, parameters, List.of(target), List.of(), attributes, name.line());
        }
        if (accept("where")) {
            skipUntil("{", ";");
        }
        if (keyword.is("struct")) {
            return body(name, parameters, attributes);
        }
        List<Definition> variants = new ArrayList<>();
        for (expect("{"); !accept("}"); accept(",")) {
            List<Attribute> own = attributes();
            variants.add(body(word(), List.of(), own));
            // A discriminant, which serde does not use.
            while (!peek().is(",") && !peek().is("}")) {
                skipTree();
            }
        }
        return new Definition(name.text(), Shape.ENUM, parameters, List.of(), variants, attributes, name.line());
    }

    private Definition body(Token name, List<String> parameters, List<Attribute> attributes) throws FormatException {
        Shape shape = accept("{") ? Shape.NAMED : accept("(") ? Shape.TUPLE : Shape.UNIT;
        List<Member> fields = new ArrayList<>();
        String close = shape == Shape.NAMED ? "}" : ")";
        while (shape != Shape.UNIT && !accept(close)) {
            List<Attribute> own = attributes();
            visibility();
            String field = shape == Shape.NAMED ? word().text() : "";
            if (shape == Shape.NAMED) {
                expect(":");
            }
            fields.add(new Member(field, type(), own));
            if (!peek().is(close)) {
                expect(",");
            }
        }
        return new Definition(name.text(), shape, parameters, fields, List.of(), attributes, name.line());
    }

    private List<String> parameters() throws FormatException {
        List<String> names = new ArrayList<>();
        if (accept("<")) {
            for (; !accept(">"); accept(",")) {
                accept("const");
                Token name = next();
                if (name.kind() == Kind.WORD) {
                    names.add(name.text());
                }
                skipUntil(",", ">");
            }
        }
        return names;
    }

    private Use type() throws FormatException {
        int line = peek().line();
        if (++depth > MAX_DEPTH) {
            throw Schema.error(line, "a type nests deeper than " + MAX_DEPTH + " levels");
        }
        while (accept("&") || accept("mut") || acceptLifetime()) {}
        Use type;
        if (accept("(")) {
            List<Use> parts = types(")");
            type = parts.size() == 1 && !tokens.get(at - 2).is(",") ? parts.get(0) : new Use(Use.TUPLE, parts, line);
        } else if (accept("[")) {
            Use item = type();
            type = accept(";")
                    ? new Use(Use.ARRAY, List.of(item, type()), line)
                    : new Use(Use.SLICE, List.of(item), line);
            expect("]");
        } else {
            type = path(line);
        }
        depth--;
        return type;
    }

    /** Anything that is more than a path, such as {@code dyn Trait} or {@code fn(u8)}, is unknown. */
    private Use path(int line) throws FormatException {
        accept("::");
        List<String> segments = new ArrayList<>();
        List<Use> arguments = List.of();
        for (boolean more = true; more && peek().kind() == Kind.WORD; more = accept("::")) {
            segments.add(next().text());
            arguments = accept("<") ? types(">") : List.of();
        }
        int end = at;
        skipUntil(",", ">", ")", "]", "}", ";");
        return at == end && !segments.isEmpty()
                ? new Use(imports.nameOf(segments), arguments, line)
                : new Use(Use.UNKNOWN, List.of(), line);
    }

    private List<Use> types(String close) throws FormatException {
        List<Use> types = new ArrayList<>();
        while (!accept(close)) {
            if (!acceptLifetime()) {
                types.add(type());
            }
            if (!peek().is(close)) {
                expect(",");
            }
        }
        return types;
    }

    private List<Attribute> attributes() throws FormatException {
        List<Attribute> attributes = new ArrayList<>();
        while (accept("#")) {
            accept("!");
            expect("[");
            String owner = next().text();
            if (accept("(")) {
                for (; !accept(")"); accept(",")) {
                    attributes.add(entry(owner));
                }
            }
            skipUntil("]");
            expect("]");
        }
        return attributes;
    }

    /** An entry with a list of its own, such as {@code rename(serialize = "x")}, gets parentheses after its key. */
    private Attribute entry(String owner) throws FormatException {
        Token key = next();
        while (accept("::")) {
            key = next();
        }
        String name = peek().is("(") ? key.text() + "()" : key.text();
        String value = accept("=") ? peek().text() : null;
        while (!peek().is(",") && !peek().is(")")) {
            skipTree();
        }
        return new Attribute(owner, name, value, key.line());
    }

    private void visibility() throws FormatException {
        if (accept("pub")
                && peek().is("(")
                && Stream.of("crate", "super", "self", "in").anyMatch(peek(1)::is)) {
            skipTree();
        }
    }

    /** Passes tokens up to one of these marks, outside all brackets, angle brackets too. */
    private void skipUntil(String... marks) throws FormatException {
        for (int angles = 0;
                peek().kind() != Kind.END && (angles > 0 || Arrays.stream(marks).noneMatch(peek()::is)); ) {
            angles += peek().is("<") ? 1 : peek().is(">") && angles > 0 ? -1 : 0;
            skipTree();
        }
    }

    /** Passes one token, or one pair of brackets with all between. */
    private void skipTree() throws FormatException {
        int open = 0;
        do {
            Token token = next();
            open += token.kind() != Kind.MARK
                    ? 0
                    : "([{".contains(token.text()) ? 1 : ")]}".contains(token.text()) ? -1 : 0;
        } while (open > 0);
    }

    private Token peek() {
        return peek(0);
    }

    private Token peek(int ahead) {
        return tokens.get(Math.min(at + ahead, tokens.size() - 1));
    }

    private Token next() throws FormatException {
        if (peek().kind() == Kind.END) {
            throw Schema.error(peek().line(), "it ends too early");
        }
        return tokens.get(at++);
    }

    private Token word() throws FormatException {
        if (peek().kind() != Kind.WORD) {
            throw Schema.error(peek().line(), "expected a name, and found " + peek().text());
        }
        return next();
    }

    private boolean accept(String text) {
        boolean found = peek().is(text);
        at += found ? 1 : 0;
        return found;
    }

    private boolean acceptLifetime() {
        boolean found = peek().kind() == Kind.QUOTED;
        at += found ? 1 : 0;
        return found;
    }

    private void expect(String text) throws FormatException {
        if (!accept(text)) {
            throw Schema.error(peek().line(), "expected " + text + ", and found " + peek().text());
        }
    }
}
