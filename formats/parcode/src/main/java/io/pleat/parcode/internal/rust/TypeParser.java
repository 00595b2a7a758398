package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.internal.rust.RustLexer.Kind;
import io.pleat.parcode.internal.rust.RustLexer.Token;
import io.pleat.parcode.internal.rust.Syntax.Attribute;
import io.pleat.parcode.internal.rust.Syntax.Definition;
import io.pleat.parcode.internal.rust.Syntax.Form;
import io.pleat.parcode.internal.rust.Syntax.Member;
import io.pleat.parcode.internal.rust.Syntax.Parameter;
import io.pleat.parcode.internal.rust.Syntax.Shape;
import io.pleat.parcode.internal.rust.Syntax.WrittenType;
import java.util.ArrayList;
import java.util.List;

/** Parses types, and the structs, enums and aliases that define them. */
final class TypeParser {
    private final RustTokens in;
    private final AttributeParser attributes;

    TypeParser(RustTokens in) {
        this.in = in;
        this.attributes = new AttributeParser(in);
    }

    /** From its keyword on. {@code own} are the attributes that stood before that. */
    Definition definition(List<Attribute> own) throws FormatException {
        Token keyword = in.next();
        Token name = in.next();
        List<Parameter> parameters = parameters();
        if (in.accept("where")) {
            in.skipUntil("{", ";", "=");
        }
        if (keyword.is("type")) {
            in.expect("=");
            Member target = new Member("", type(), List.of());
            return new Definition(name.text(), Shape.ALIAS, parameters, List.of(target), List.of(), own, name.line());
        }
        if (keyword.is("struct")) {
            return body(name, parameters, own);
        }
        List<Definition> variants = new ArrayList<>();
        for (in.expect("{"); !in.accept("}"); in.accept(",")) {
            List<Attribute> ofVariant = attributes.outer();
            variants.add(body(in.word(), List.of(), ofVariant));
            // A discriminant, which serde does not use.
            in.skipTreesUntil(",", "}");
        }
        return new Definition(name.text(), Shape.ENUM, parameters, List.of(), variants, own, name.line());
    }

    WrittenType type() throws FormatException {
        int line = in.peek().line();
        in.enter();
        while (in.accept("&") || in.accept("mut") || in.acceptLifetime()) {}
        WrittenType type;
        if (in.accept("(")) {
            List<WrittenType> parts = types(")");
            type = parts.size() == 1 && !in.peek(-2).is(",") ? parts.get(0) : WrittenType.of(Form.TUPLE, parts, line);
        } else if (in.accept("[")) {
            WrittenType item = type();
            type = in.accept(";")
                    ? WrittenType.of(Form.ARRAY, List.of(item, length()), line)
                    : WrittenType.of(Form.SLICE, List.of(item), line);
            in.expect("]");
        } else {
            type = path(line);
        }
        in.leave();
        return type;
    }

    private Definition body(Token name, List<Parameter> parameters, List<Attribute> own) throws FormatException {
        Shape shape = in.accept("{") ? Shape.NAMED : in.accept("(") ? Shape.TUPLE : Shape.UNIT;
        List<Member> fields = new ArrayList<>();
        String close = shape == Shape.NAMED ? "}" : ")";
        while (shape != Shape.UNIT && !in.accept(close)) {
            List<Attribute> ofField = attributes.outer();
            in.acceptVisibility();
            String field = shape == Shape.NAMED ? in.word().text() : "";
            if (shape == Shape.NAMED) {
                in.expect(":");
            }
            fields.add(new Member(field, type(), ofField));
            if (!in.peek().is(close)) {
                in.expect(",");
            }
        }
        return new Definition(name.text(), shape, parameters, fields, List.of(), own, name.line());
    }

    private List<Parameter> parameters() throws FormatException {
        List<Parameter> parameters = new ArrayList<>();
        if (in.accept("<")) {
            for (; !in.accept(">"); in.accept(",")) {
                attributes.outer();
                in.accept("const");
                Token name = in.next();
                in.skipUntil(",", ">", "=");
                WrittenType byDefault = in.accept("=") ? type() : null;
                if (name.kind() == Kind.WORD) {
                    parameters.add(new Parameter(name.text(), byDefault));
                }
            }
        }
        return parameters;
    }

    /** An expression, in which {@code <} is no bracket. Only a number or a constant's path can be honoured. */
    private WrittenType length() throws FormatException {
        int line = in.peek().line();
        List<String> path = in.path();
        int end = in.position();
        in.skipTreesUntil("]");
        return new WrittenType(in.position() == end && !path.isEmpty() ? Form.PATH : Form.OTHER, path, List.of(), line);
    }

    private WrittenType path(int line) throws FormatException {
        List<String> path = in.path();
        List<WrittenType> arguments = !path.isEmpty() && in.accept("<") ? types(">") : List.of();
        int end = in.position();
        in.skipUntil(",", ">", ")", "]", "}", ";");
        return new WrittenType(in.position() == end && !path.isEmpty() ? Form.PATH : Form.OTHER, path, arguments, line);
    }

    private List<WrittenType> types(String close) throws FormatException {
        List<WrittenType> types = new ArrayList<>();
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
}
