package io.pleat.parcode.internal.rust;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.bincode.Type;
import io.pleat.parcode.internal.bincode.Type.Field;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.bincode.Type.Storage;
import io.pleat.parcode.internal.rust.RustItems.Definition;
import io.pleat.parcode.internal.rust.RustItems.Member;
import io.pleat.parcode.internal.rust.RustItems.Shape;
import io.pleat.parcode.internal.rust.RustItems.Use;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns a type as written into a {@link Type}, looking up only the names that it needs. */
final class TypeResolver {
    private static final int MAX_ARRAY_LENGTH = 4096;
    private static final int MAX_DEPTH = 300;
    private static final int MAX_PARTS = 200_000;

    private final RustItems items;

    /** By definition and arguments. A type enters before its fields do, so that it can refer to itself. */
    private final Map<List<Object>, Type> defined = new HashMap<>();

    private final StandardTypes standard;
    private int depth;
    private long parts;

    TypeResolver(RustItems items) {
        this.items = items;
        this.standard = new StandardTypes(items.definitions.keySet());
    }

    Type resolve(Use root) throws FormatException {
        Type type = resolve(root, Map.of());
        standard.checkKeys();
        return type;
    }

    private Type resolve(Use use, Map<String, Type> parameters) throws FormatException {
        if (++depth > MAX_DEPTH || ++parts > MAX_PARTS) {
            throw RustSchema.error(use.line(), "the types nest too deeply, or are too many");
        }
        Type type = parameters.get(use.name());
        if (type == null && use.name().equals(Use.ARRAY)) {
            type = StandardTypes.tuple(
                    "an array",
                    Collections.nCopies(
                            arrayLength(use.arguments().get(1)),
                            resolve(use.arguments().get(0), parameters)));
        } else if (type == null) {
            List<Type> arguments = new ArrayList<>();
            for (Use argument : StandardTypes.storedArguments(use)) {
                arguments.add(resolve(argument, parameters));
            }
            type = items.definitions.containsKey(use.name()) ? defined(use, arguments) : standard.of(use, arguments);
        }
        depth--;
        return type;
    }

    private Type defined(Use use, List<Type> arguments) throws FormatException {
        List<Definition> candidates = requireNonNull(items.definitions.get(use.name()));
        Definition definition = candidates.get(0);
        if (candidates.size() > 1) {
            throw RustSchema.error(
                    candidates.get(1).line(), use.name() + " is also defined on line " + definition.line());
        }
        if (items.handWritten.containsKey(use.name())) {
            throw RustSchema.error(
                    items.handWritten.get(use.name()), "cannot honour the hand-written Serialize of " + use.name());
        }
        if (arguments.size() != definition.parameters().size()) {
            throw RustSchema.error(
                    use.line(), use.name() + " takes " + definition.parameters().size() + " arguments");
        }
        List<Object> identity = List.of(use.name(), arguments);
        Type known = defined.get(identity);
        if (known != null) {
            return known;
        }
        Map<String, Type> parameters = new HashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            parameters.put(definition.parameters().get(i), arguments.get(i));
        }
        if (definition.shape() == Shape.ALIAS) {
            return resolve(definition.fields().get(0).type(), parameters);
        }
        Type type = new Type(use.name(), Kind.UNIT);
        defined.put(identity, type);
        parameters.put("Self", type);
        SerdeAttributes attributes = new SerdeAttributes(
                definition.attributes(), false, "rename", "rename_all", "rename_all_fields", "transparent", "default");
        if (definition.shape() == Shape.ENUM) {
            fillEnum(type, definition, attributes, parameters);
        } else {
            fillStruct(type, definition, attributes, attributes, "rename_all", parameters);
        }
        return type;
    }

    private void fillEnum(Type type, Definition definition, SerdeAttributes attributes, Map<String, Type> parameters)
            throws FormatException {
        type.kind = Kind.ENUM;
        List<Field> variants = new ArrayList<>();
        for (Definition variant : definition.variants()) {
            SerdeAttributes own = new SerdeAttributes(variant.attributes(), true, "rename", "rename_all", "alias");
            Type content = Type.NOTHING;
            if (variant.shape() != Shape.UNIT) {
                content = new Type(type.name + "::" + variant.name(), Kind.UNIT);
                boolean ownRule = own.has("rename_all");
                fillStruct(
                        content,
                        variant,
                        own,
                        ownRule ? own : attributes,
                        ownRule ? "rename_all" : "rename_all_fields",
                        parameters);
            }
            variants.add(Field.of(
                    own.jsonName(variant.name(), true, attributes, "rename_all"),
                    own.aliases(),
                    content,
                    Storage.INLINE,
                    Compression.NONE,
                    false));
        }
        type.fields = variants.toArray(Field[]::new);
    }

    private void fillStruct(
            Type type,
            Definition definition,
            SerdeAttributes attributes,
            SerdeAttributes renamer,
            String ruleKey,
            Map<String, Type> parameters)
            throws FormatException {
        boolean named = definition.shape() == Shape.NAMED;
        List<Field> fields = new ArrayList<>();
        for (Member member : definition.fields()) {
            SerdeAttributes own = new SerdeAttributes(
                    member.attributes(), true, "rename", "alias", "default", "skip", "chunkable", "map", "compression");
            if (own.has("skip")) {
                // The crate's derive stores such a field in some places and not in others.
                if (!named || attributes.derives("ParcodeObject")) {
                    throw own.refusal("skip");
                }
                continue;
            }
            Type field = resolve(member.type(), parameters);
            Storage storage = storage(own, field, member);
            type.chunkFields += storage == Storage.INLINE ? 0 : 1;
            String name = own.jsonName(member.name(), false, renamer, ruleKey);
            fields.add(Field.of(
                    name, own.aliases(), field, storage, own.compression(), mayBeLeftOut(field, own, attributes)));
        }
        if (attributes.has("transparent") && (fields.size() != 1 || type.chunkFields > 0)) {
            throw attributes.refusal("transparent");
        }
        if (!named && type.chunkFields > 0) {
            throw RustSchema.error(definition.line(), "cannot honour #[parcode] on a field that has no name");
        }
        if (attributes.has("transparent") || (!named && fields.size() == 1)) {
            wrap(type, fields.get(0).type(), definition.line());
        } else if (definition.shape() != Shape.UNIT) {
            type.kind = named ? Kind.STRUCT : Kind.TUPLE;
            type.fields = fields.toArray(Field[]::new);
        }
    }

    /** Whether serde gives a missing field its type's default, and not one from Rust code. */
    private static boolean mayBeLeftOut(Type field, SerdeAttributes own, SerdeAttributes struct) {
        if (own.has("default")) {
            return own.hasPlainDefault();
        }
        return struct.has("default")
                ? struct.hasPlainDefault() && struct.derives("Default")
                : field.kind == Kind.OPTION;
    }

    private static void wrap(Type type, Type item, int line) throws FormatException {
        if (item.unwrapped() == type) {
            throw RustSchema.error(line, type.name + " holds only itself");
        }
        type.kind = Kind.WRAPPER;
        type.item = item;
    }

    private Storage storage(SerdeAttributes attributes, Type field, Member member) {
        // On anything but a HashMap, the crate takes map to mean chunkable.
        if (attributes.has("map") && field.kind == Kind.MAP && field.isNative) {
            standard.noteBuckets(field, member.type().line());
            return Storage.BUCKETS;
        }
        return attributes.has("map") || attributes.has("chunkable") ? Storage.CHUNK : Storage.INLINE;
    }

    private int arrayLength(Use length) throws FormatException {
        String digits =
                items.constants.getOrDefault(length.name(), length.name()).replaceAll("_|usize$", "");
        if (!digits.matches("\\d{1,4}") || Integer.parseInt(digits) > MAX_ARRAY_LENGTH) {
            throw RustSchema.error(
                    length.line(), "cannot honour an array length that is not a number up to " + MAX_ARRAY_LENGTH);
        }
        parts += Integer.parseInt(digits);
        return Integer.parseInt(digits);
    }
}
