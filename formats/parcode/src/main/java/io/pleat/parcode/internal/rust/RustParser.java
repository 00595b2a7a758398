package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.internal.rust.RustItems.Attribute;
import io.pleat.parcode.internal.rust.RustItems.Definition;
import io.pleat.parcode.internal.rust.RustItems.Member;
import io.pleat.parcode.internal.rust.RustItems.Shape;
import io.pleat.parcode.internal.rust.RustItems.Use;
import io.pleat.parcode.internal.rust.RustLexer.Kind;
import io.pleat.parcode.internal.rust.RustLexer.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the type definitions in Rust source, and passes over everything else. */
final class RustParser {
    private static final int MAX_DEPTH = 100;

    private final RustTokens in;
    private final RustItems items = new RustItems();
    private final RustImports imports;
    private int depth;

    RustParser(List<Token> tokens) {
        this.in = new RustTokens(tokens);
        this.imports = new RustImports(tokens);
    }

    RustItems parseFile() throws FormatException {
        while (in.peek().kind() != Kind.END) {
            item();
        }
        return items;
    }

    Use parseOnlyType() throws FormatException {
        Use type = type();
        if (in.peek().kind() != Kind.END || type.name().equals(Use.UNKNOWN)) {
            throw RustSchema.error(0, "it must be one type, such as World or Vec<u64>");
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
                && (in.peek().is("struct") || in.peek().is("enum") || in.peek().is("type"))
                && in.peek(1).kind() == Kind.WORD) {
            Definition definition = definition(attributes);
            items.definitions
                    .computeIfAbsent(definition.name(), name -> new ArrayList<>())
                    .add(definition);
        } else if (!forTests && in.peek().is("mod") && in.peek(2).is("{")) {
            in.expect("mod");
            in.word();
            in.expect("{");
        } else if (!in.accept("}")) {
            skipItem();
        }
    }

    private void skipItem() throws FormatException {
        if (in.peek().is("const")
                && in.peek(2).is(":")
                && in.peek(4).is("=")
                && in.peek(6).is(";")) {
            items.constants.put(in.peek(1).text(), in.peek(5).text());
        }
        while (in.peek().kind() != Kind.END && !in.accept(";")) {
            if (in.peek().is("Serialize") && in.peek(1).is("for")) {
                items.handWritten.put(in.peek(2).text(), in.peek().line());
            }
            boolean last = in.peek().is("{");
            in.skipTree();
            if (last) {
                return;
            }
        }
    }

    private Definition definition(List<Attribute> attributes) throws FormatException {
        Token keyword = in.next();
        Token name = in.next();
        List<String> parameters = parameters();
        if (keyword.is("type")) {
            in.expect("=");
            Member target = new Member("", type(), List.of());
            return new Definition(
                    name.text(), Shape.ALIAS, parameters, List.of(target), List.of(), attributes, name.line());
        }
        if (in.accept("where")) {
            in.skipUntil("{", ";");
        }
        if (keyword.is("struct")) {
            return body(name, parameters, attributes);
        }
        List<Definition> variants = new ArrayList<>();
        for (in.expect("{"); !in.accept("}"); in.accept(",")) {
            List<Attribute> own = attributes();
            variants.add(body(in.word(), List.of(), own));
            // A discriminant, which serde does not use.
            while (!in.peek().is(",") && !in.peek().is("}")) {
                in.skipTree();
            }
        }
        return new Definition(name.text(), Shape.ENUM, parameters, List.of(), variants, attributes, name.line());
    }

    private Definition body(Token name, List<String> parameters, List<Attribute> attributes) throws FormatException {
        Shape shape = in.accept("{") ? Shape.NAMED : in.accept("(") ? Shape.TUPLE : Shape.UNIT;
        List<Member> fields = new ArrayList<>();
        String close = shape == Shape.NAMED ? "}" : ")";
        while (shape != Shape.UNIT && !in.accept(close)) {
            List<Attribute> own = attributes();
            visibility();
            String field = shape == Shape.NAMED ? in.word().text() : "";
            if (shape == Shape.NAMED) {
                in.expect(":");
            }
            fields.add(new Member(field, type(), own));
            if (!in.peek().is(close)) {
                in.expect(",");
            }
        }
        return new Definition(name.text(), shape, parameters, fields, List.of(), attributes, name.line());
    }

    private List<String> parameters() throws FormatException {
        List<String> names = new ArrayList<>();
        if (in.accept("<")) {
            for (; !in.accept(">"); in.accept(",")) {
                in.accept("const");
                Token name = in.next();
                if (name.kind() == Kind.WORD) {
                    names.add(name.text());
                }
                in.skipUntil(",", ">");
            }
        }
        return names;
    }

    private Use type() throws FormatException {
        int line = in.peek().line();
        if (++depth > MAX_DEPTH) {
            throw RustSchema.error(line, "a type nests deeper than " + MAX_DEPTH + " levels");
        }
        while (in.accept("&") || in.accept("mut") || in.acceptLifetime()) {}
        Use type;
        if (in.accept("(")) {
            List<Use> parts = types(")");
            type = parts.size() == 1 && !in.peek(-2).is(",") ? parts.get(0) : new Use(Use.TUPLE, parts, line);
        } else if (in.accept("[")) {
            Use item = type();
            type = in.accept(";")
                    ? new Use(Use.ARRAY, List.of(item, type()), line)
                    : new Use(Use.SLICE, List.of(item), line);
            in.expect("]");
        } else {
            type = path(line);
        }
        depth--;
        return type;
    }

    /** Anything that is more than a path, such as {@code dyn Trait} or {@code fn(u8)}, is unknown. */
    private Use path(int line) throws FormatException {
        in.accept("::");
        List<String> segments = new ArrayList<>();
        List<Use> arguments = List.of();
        for (boolean more = true; more && in.peek().kind() == Kind.WORD; more = in.accept("::")) {
            segments.add(in.next().text());
            arguments = in.accept("<") ? types(">") : List.of();
        }
        int end = in.position();
        in.skipUntil(",", ">", ")", "]", "}", ";");
        return in.position() == end && !segments.isEmpty()
                ? new Use(imports.nameOf(segments), arguments, line)
                : new Use(Use.UNKNOWN, List.of(), line);
    }

    private List<Use> types(String close) throws FormatException {
        List<Use> types = new ArrayList<>();
        while (!in.accept(close)) {
            if (!in.acceptLifetime()) {
                types.add(type());
            }
            if (!in.peek().is(close)) {
                in.expect(",");
            }
        }
        return types;
    }

    private List<Attribute> attributes() throws FormatException {
        List<Attribute> attributes = new ArrayList<>();
        while (in.accept("#")) {
            in.accept("!");
            in.expect("[");
            String owner = in.next().text();
            if (in.accept("(")) {
                for (; !in.accept(")"); in.accept(",")) {
                    attributes.add(entry(owner));
                }
            }
            in.skipUntil("]");
            in.expect("]");
        }
        return attributes;
    }

    /** An entry with a list of its own, such as {@code rename(serialize = "x")}, gets parentheses after its key. */
    private Attribute entry(String owner) throws FormatException {
        Token key = in.next();
        while (in.accept("::")) {
            key = in.next();
        }
        String name = in.peek().is("(") ? key.text() + "()" : key.text();
        String value = in.accept("=") ? in.peek().text() : null;
        while (!in.peek().is(",") && !in.peek().is(")")) {
            in.skipTree();
        }
        return new Attribute(owner, name, value, key.line());
    }

    private void visibility() throws FormatException {
        if (in.accept("pub")
                && in.peek().is("(")
                && Stream.of("crate", "super", "self", "in").anyMatch(in.peek(1)::is)) {
            in.skipTree();
        }
    }
}
