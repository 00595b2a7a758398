package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.internal.rust.RustLexer.Token;
import io.pleat.parcode.internal.rust.Syntax.Attribute;
import java.util.ArrayList;
import java.util.List;

/** Parses attributes into a flat list of their entries. Those inside a {@code cfg_attr} carry its condition. */
final class AttributeParser {
    private final RustTokens in;

    AttributeParser(RustTokens in) {
        this.in = in;
    }

    /** Those of the item that follows. */
    List<Attribute> outer() throws FormatException {
        return parse(false);
    }

    /** Those that a module gives itself, with {@code #!}. */
    List<Attribute> inner() throws FormatException {
        return parse(true);
    }

    private List<Attribute> parse(boolean inner) throws FormatException {
        List<Attribute> entries = new ArrayList<>();
        while (in.peek().is("#") && in.peek(1).is("!") == inner) {
            in.expect("#");
            in.accept("!");
            in.expect("[");
            attribute(Condition.ALWAYS, entries);
            in.expect("]");
        }
        return entries;
    }

    private void attribute(Condition condition, List<Attribute> entries) throws FormatException {
        in.enter();
        Token owner = lastSegment();
        if (owner.is("cfg") && in.accept("(")) {
            Condition own = condition();
            in.accept(",");
            in.expect(")");
            Condition whole =
                    condition.equals(Condition.ALWAYS) ? own : Condition.of("any", Condition.of("not", condition), own);
            entries.add(new Attribute("cfg", "", null, whole, owner.line()));
        } else if (owner.is("cfg_attr") && in.accept("(")) {
            Condition both = condition.and(condition());
            while (in.accept(",") && !in.peek().is(")")) {
                attribute(both, entries);
            }
            in.expect(")");
        } else if (in.accept("(")) {
            for (; !in.accept(")"); in.accept(",")) {
                entry(owner.text(), condition, entries);
            }
        }
        in.skipTreesUntil(",", ")", "]");
        in.leave();
    }

    /** An entry with a list of its own, such as {@code rename(serialize = "x")}, gets parentheses after its key. */
    private void entry(String owner, Condition condition, List<Attribute> entries) throws FormatException {
        // Other macros take any tokens at all.
        if (in.peek().kind() == RustLexer.Kind.WORD || in.peek().is("::")) {
            Token key = lastSegment();
            String name = in.peek().is("(") ? key.text() + "()" : key.text();
            String value = in.accept("=") ? in.peek().text() : null;
            entries.add(new Attribute(owner, name, value, condition, key.line()));
        }
        in.skipTreesUntil(",", ")");
    }

    private Condition condition() throws FormatException {
        in.enter();
        String name = in.word().text();
        String value = in.accept("=") ? in.next().text() : null;
        List<Condition> operands = new ArrayList<>();
        if (in.accept("(")) {
            for (; !in.accept(")"); in.accept(",")) {
                if (in.peek().kind() == RustLexer.Kind.WORD) {
                    operands.add(condition());
                } else {
                    in.skipTree();
                }
            }
        }
        in.leave();
        return new Condition(name, value, operands);
    }

    private Token lastSegment() throws FormatException {
        in.accept("::");
        Token segment = in.next();
        while (in.peek().is("::") && in.peek(1).kind() == RustLexer.Kind.WORD) {
            in.expect("::");
            segment = in.next();
        }
        return segment;
    }
}
