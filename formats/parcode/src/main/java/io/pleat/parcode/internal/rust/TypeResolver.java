package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.core.internal.text.Printable;
import io.pleat.parcode.internal.bincode.Type;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.rust.Item.Defined;
import io.pleat.parcode.internal.rust.Item.External;
import io.pleat.parcode.internal.rust.Syntax.Definition;
import io.pleat.parcode.internal.rust.Syntax.Form;
import io.pleat.parcode.internal.rust.Syntax.Parameter;
import io.pleat.parcode.internal.rust.Syntax.Shape;
import io.pleat.parcode.internal.rust.Syntax.WrittenType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Turns a type as written into a {@link Type}, looking up only the names that it needs. */
final class TypeResolver {
    private static final int MAX_ARRAY_LENGTH = 4096;
    private static final int MAX_DEPTH = 300;
    private static final int MAX_PARTS = 200_000;

    private final FileIndex index;
    private final NameResolver names;
    private final StandardTypes standard = new StandardTypes();

    /** By definition and arguments. A type enters before its fields do, so that it can refer to itself. */
    private final Map<List<Object>, Type> defined = new HashMap<>();

    private int depth;
    private long parts;

    /** Where a type is written: its module, and what the generic parameters stand for there. */
    private record Scope(RustModule module, Map<String, Type> parameters) {}

    private TypeResolver(RustModule file) {
        this.index = new FileIndex(file);
        this.names = new NameResolver(file, index);
    }

    static Type resolve(WrittenType root, RustModule file) throws FormatException {
        TypeResolver resolver = new TypeResolver(file);
        Type type = resolver.resolve(root, new Scope(file, Map.of()));
        resolver.standard.checkKeys();
        return type;
    }

    private Type resolve(WrittenType written, Scope scope) throws FormatException {
        if (++depth > MAX_DEPTH || ++parts > MAX_PARTS) {
            throw RustSchema.error(written.line(), "the types nest too deeply, or are too many");
        }
        List<WrittenType> arguments = written.arguments();
        Type type = switch (written.form()) {
            case PATH -> named(written, scope);
            case TUPLE -> standard.tupleOf(resolveAll(arguments, scope));
            case ARRAY -> array(resolve(arguments.get(0), scope), arguments.get(1), scope);
            case SLICE -> standard.sliceOf(resolve(arguments.get(0), scope));
            case OTHER ->
                throw RustSchema.error(written.line(), "cannot honour a type that is not a name, a tuple or an array");
        };
        depth--;
        return type;
    }

    private List<Type> resolveAll(List<WrittenType> written, Scope scope) throws FormatException {
        List<Type> types = new ArrayList<>();
        for (WrittenType each : written) {
            types.add(resolve(each, scope));
        }
        return types;
    }

    private Type named(WrittenType written, Scope scope) throws FormatException {
        List<String> path = written.path();
        Type parameter = path.size() == 1 ? scope.parameters.get(path.get(0)) : null;
        if (parameter != null) {
            return parameter;
        }
        Item item = names.find(path, scope.module, written.line());
        if (item instanceof Defined own) {
            return defined(own, resolveAll(written.arguments(), scope), written.line());
        }
        // A module may be named after a primitive type.
        External external = item instanceof External known ? known : External.unstated(path.get(path.size() - 1));
        return external(KnownTypes.nameOf(external), written, scope);
    }

    private Type external(String name, WrittenType written, Scope scope) throws FormatException {
        List<WrittenType> arguments = written.arguments();
        Type type;
        if (name.equals("chrono::DateTime") && arguments.size() == 1) {
            boolean isUtc = arguments.get(0).form() == Form.PATH
                    && externalName(arguments.get(0).path(), scope, written.line())
                            .equals("chrono::Utc");
            type = standard.of(isUtc ? CrateTypes.UTC_DATE_TIME : name, List.of(), written.line());
        } else if (name.equals("serde_bytes::ByteArray") && arguments.size() == 1) {
            type = CrateTypes.asBytes(array(StandardTypes.number("u8"), arguments.get(0), scope), 0);
        } else {
            type = standard.of(name, resolveAll(StandardTypes.storedArguments(name, arguments), scope), written.line());
        }
        if (type == null) {
            throw RustSchema.error(
                    written.line(),
                    "cannot honour the type " + name + ": it is neither a type that Pleat knows with "
                            + arguments.size() + " arguments nor one that this file defines: "
                            + Printable.brief(String.join(", ", index.typeNames()), 100));
        }
        return type;
    }

    /** Empty for something that the source defines. */
    private String externalName(List<String> path, Scope scope, int line) throws FormatException {
        return names.find(path, scope.module, line) instanceof External external ? KnownTypes.nameOf(external) : "";
    }

    private Type defined(Defined item, List<Type> given, int line) throws FormatException {
        Definition definition = item.definition;
        Scope inside = bind(item, given, line);
        List<Object> identity = List.of(item, given);
        Type known = defined.get(identity);
        if (known != null) {
            return known;
        }
        for (RustModule.Impl impl : index.serializersOf(definition.name())) {
            if (names.findAll(impl.path(), impl.module(), impl.line()).contains(item)) {
                throw RustSchema.error(impl.line(), "cannot honour the hand-written Serialize of " + definition.name());
            }
        }
        if (definition.shape() == Shape.ALIAS) {
            return resolve(definition.fields().get(0).type(), inside);
        }
        Type type = new Type(definition.name(), Kind.UNIT);
        defined.put(identity, type);
        inside.parameters.put("Self", type);
        new DerivedType(item, standard, new DerivedType.Names() {
                    @Override
                    public Type type(WrittenType written) throws FormatException {
                        return resolve(written, inside);
                    }

                    @Override
                    public String module(String path, int at) throws FormatException {
                        return externalName(List.of(path.split("::", -1)), inside, at);
                    }
                })
                .fill(type);
        return type;
    }

    private Scope bind(Defined item, List<Type> given, int line) throws FormatException {
        List<Parameter> parameters = item.definition.parameters();
        if (given.size() > parameters.size()
                || parameters.stream().skip(given.size()).anyMatch(parameter -> parameter.byDefault() == null)) {
            throw RustSchema.error(line, item.definition.name() + " takes " + parameters.size() + " arguments");
        }
        Scope inside = new Scope(item.module, new HashMap<>());
        for (int i = 0; i < parameters.size(); i++) {
            Parameter parameter = parameters.get(i);
            inside.parameters.put(
                    parameter.name(),
                    i < given.size() ? given.get(i) : resolve(Objects.requireNonNull(parameter.byDefault()), inside));
        }
        return inside;
    }

    private Type array(Type item, WrittenType length, Scope scope) throws FormatException {
        String digits = "";
        if (length.form() == Form.PATH) {
            digits = names.find(length.path(), scope.module, length.line()) instanceof Item.Constant constant
                    ? constant.value()
                    : String.join("::", length.path());
        }
        digits = digits.replaceAll("_|usize$", "");
        if (!digits.matches("\\d{1,4}") || Integer.parseInt(digits) > MAX_ARRAY_LENGTH) {
            throw RustSchema.error(
                    length.line(), "cannot honour an array length that is not a number up to " + MAX_ARRAY_LENGTH);
        }
        parts += Integer.parseInt(digits);
        return StandardTypes.tuple("an array", Collections.nCopies(Integer.parseInt(digits), item));
    }
}
