package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.internal.rust.Condition.Truth;
import io.pleat.parcode.internal.rust.RustLexer.Kind;
import io.pleat.parcode.internal.rust.RustLexer.Token;
import io.pleat.parcode.internal.rust.Syntax.Attribute;
import io.pleat.parcode.internal.rust.Syntax.Definition;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the modules, imports and type definitions in Rust source. It passes over everything else: functions with all
 * that is in them, and what only a test build has.
 */
final class ModuleParser {
    private final RustTokens in;
    private final AttributeParser attributes;
    private final TypeParser types;

    private ModuleParser(RustTokens in) {
        this.in = in;
        this.attributes = new AttributeParser(in);
        this.types = new TypeParser(in);
    }

    static RustModule parse(RustTokens in) throws FormatException {
        RustModule file = new RustModule(null);
        ModuleParser parser = new ModuleParser(in);
        // A piece cut from a file may close a module that it did not open.
        while (in.peek().kind() != Kind.END) {
            parser.items(file);
        }
        return file;
    }

    /** Up to the module's closing brace, or the end. */
    private void items(RustModule module) throws FormatException {
        while (in.peek().kind() != Kind.END && !in.accept("}")) {
            if (isLeftOut(attributes.inner()) && module.parent != null) {
                in.skipTreesUntil("}");
            } else if (!in.peek().is("}")) {
                item(module);
            }
        }
    }

    private void item(RustModule module) throws FormatException {
        List<Attribute> own = attributes.outer();
        boolean isPublic = in.acceptVisibility();
        Token keyword = in.peek();
        boolean isNamed = in.peek(1).kind() == Kind.WORD;
        if (isLeftOut(own)) {
            skipItem();
        } else if (isNamed && Stream.of("struct", "enum", "type").anyMatch(keyword::is)) {
            Definition definition = types.definition(own);
            module.add(definition.name(), new Item.Defined(definition, module), isPublic);
        } else if (isNamed && in.accept("mod")) {
            submodule(module, isPublic);
        } else if (in.accept("use")) {
            importTree(List.of(), module, isPublic);
        } else if (keyword.is("extern") && in.peek(1).is("crate") && in.peek(3).is("as")) {
            module.add(in.peek(4).text(), Item.External.crate(in.peek(2).text()), isPublic);
            skipItem();
        } else if (keyword.is("const") && in.peek(4).is("=") && in.peek(6).is(";")) {
            module.add(in.peek(1).text(), new Item.Constant(in.peek(5).text()), isPublic);
            skipItem();
        } else if (in.accept("impl")) {
            impl(module);
        } else {
            skipItem();
        }
    }

    private static boolean isLeftOut(List<Attribute> attributes) {
        return attributes.stream()
                .anyMatch(attribute -> attribute.owner().equals("cfg")
                        && attribute.condition().truth(Set.of(), Truth.UNKNOWN) == Truth.FALSE);
    }

    private void submodule(RustModule parent, boolean isPublic) throws FormatException {
        RustModule module = new RustModule(parent);
        parent.add(in.word().text(), module, isPublic);
        module.isInAnotherFile = !in.accept("{");
        if (!module.isInAnotherFile) {
            in.enter();
            items(module);
            in.leave();
        }
    }

    private void importTree(List<String> prefix, RustModule module, boolean isPublic) throws FormatException {
        List<String> path = new ArrayList<>(prefix);
        path.addAll(in.path());
        if (in.accept("*")) {
            module.globsAndIfPublic.merge(path, isPublic, Boolean::logicalOr);
        } else if (in.accept("{")) {
            in.enter();
            while (!in.accept("}")) {
                importTree(path, module, isPublic);
                if (!in.peek().is("}")) {
                    in.expect(",");
                }
            }
            in.leave();
        } else if (path.size() > prefix.size()) {
            if (path.size() > 1 && path.get(path.size() - 1).equals("self")) {
                path.remove(path.size() - 1);
            }
            String name = in.accept("as") ? in.word().text() : path.get(path.size() - 1);
            module.add(name, new Item.Import(path), isPublic);
        }
    }

    private void impl(RustModule module) throws FormatException {
        in.skipUntil("for", "{", ";");
        Token trait = in.peek(-1);
        List<String> path = in.accept("for") ? in.path() : List.of();
        if (!path.isEmpty()) {
            module.impls
                    .computeIfAbsent(path.get(path.size() - 1), unused -> new ArrayList<>())
                    .add(new RustModule.Impl(trait.text(), path, module, trait.line()));
        }
        skipItem();
    }

    /** Up to its semicolon or the end of its block, but not past the end of its module. */
    private void skipItem() throws FormatException {
        boolean ended = false;
        while (!ended && in.peek().kind() != Kind.END && !in.peek().is("}")) {
            ended = in.peek().is("{") || in.peek().is(";");
            in.skipTree();
        }
    }
}
