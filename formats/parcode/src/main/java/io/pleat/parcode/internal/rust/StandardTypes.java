package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.core.internal.Printable;
import io.pleat.parcode.internal.bincode.MapKeys;
import io.pleat.parcode.internal.bincode.Type;
import io.pleat.parcode.internal.bincode.Type.Field;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.rust.RustItems.Use;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The types of Rust and its standard library that one schema uses. */
final class StandardTypes {
    private static final Pattern NUMBER = Pattern.compile("(?:NonZero)?([uiUIf])(8|16|32|64|128|size)");

    private final Set<String> usersNames;
    private final Map<List<Object>, Type> builtIn = new HashMap<>();

    /** Maps and their lines, to be checked once the types of their keys are complete. */
    private final Map<Type, Integer> maps = new LinkedHashMap<>();

    private final Map<Type, Integer> bucketedMaps = new LinkedHashMap<>();

    /** {@code usersNames} are the types that the schema defines, for the error about one that nobody does. */
    StandardTypes(Set<String> usersNames) {
        this.usersNames = usersNames;
    }

    /** Neither a marker's argument nor a map's hasher is stored. */
    static List<Use> storedArguments(Use use) {
        if (nameOf(use).equals("PhantomData")) {
            return List.of();
        }
        return use.name().endsWith("HashMap")
                ? use.arguments().stream().limit(2).toList()
                : use.arguments();
    }

    /** One instance for each built-in type, so that a generic type that holds itself is seen to be the same. */
    Type of(Use use, List<Type> arguments) throws FormatException {
        List<Object> identity = List.of(nameOf(use), arguments);
        Type type = builtIn.get(identity);
        if (type == null) {
            type = make(use, arguments);
            builtIn.put(identity, type);
        }
        return type;
    }

    static Type tuple(String name, List<Type> parts) {
        return having(
                name, Kind.TUPLE, parts.stream().map(part -> Field.of("", part)).toArray(Field[]::new));
    }

    /** Notes that the field on this line puts a map in buckets, which takes fewer kinds of key. */
    void noteBuckets(Type map, int line) {
        bucketedMaps.put(map, line);
    }

    /** Refuses a map whose keys JSON cannot spell. All types must be complete. */
    void checkKeys() throws FormatException {
        for (Map.Entry<Type, Integer> map : maps.entrySet()) {
            Type key = map.getKey().key.unwrapped();
            Integer bucketLine = bucketedMaps.get(map.getKey());
            boolean plainEnum = key.kind == Kind.ENUM
                    && Arrays.stream(key.fields).allMatch(variant -> variant.type() == Type.NOTHING);
            if (!MapKeys.SCALARS.contains(key.kind) && !(plainEnum && bucketLine == null)) {
                throw RustSchema.error(
                        bucketLine != null ? bucketLine : map.getValue(),
                        "cannot honour a map with keys of type " + key.name);
            }
        }
    }

    private Type make(Use use, List<Type> arguments) throws FormatException {
        String name = nameOf(use);
        Matcher number = NUMBER.matcher(name);
        if (number.matches() && !name.matches("f(8|16|128|size)")) {
            char letter = Character.toLowerCase(number.group(1).charAt(0));
            Type type = new Type(name, letter == 'f' ? Kind.FLOAT : letter == 'u' ? Kind.UNSIGNED : Kind.SIGNED);
            type.bytes = number.group(2).equals("size") ? Long.BYTES : Integer.parseInt(number.group(2)) / 8;
            return type;
        }
        return switch (name.equals(Use.TUPLE) ? name : name + "/" + arguments.size()) {
            case "bool/0" -> new Type(name, Kind.BOOL);
            case "char/0" -> new Type(name, Kind.CHAR);
            case "String/0", "str/0", "PathBuf/0" -> new Type(name, Kind.STRING);
            case "PhantomData/0" -> new Type(name, Kind.UNIT);
            case Use.TUPLE -> arguments.isEmpty() ? new Type(name, Kind.UNIT) : tuple("a tuple", arguments);
            case "Option/1" -> holding(name, Kind.OPTION, arguments.get(0));
            case "Box/1", "Rc/1", "Arc/1", "Cow/1", "Cell/1", "RefCell/1" ->
                holding(name, Kind.WRAPPER, arguments.get(0));
            case "Vec/1", "VecDeque/1", "LinkedList/1", "HashSet/1", "BTreeSet/1", "BinaryHeap/1", Use.SLICE + "/1" ->
                holding(name, Kind.LIST, arguments.get(0));
            case "HashMap/2", "BTreeMap/2" -> {
                Type map = holding(name, Kind.MAP, arguments.get(1));
                map.key = arguments.get(0);
                maps.put(map, use.line());
                yield map;
            }
            case "Result/2" ->
                having(name, Kind.ENUM, Field.of("Ok", arguments.get(0)), Field.of("Err", arguments.get(1)));
            case "Duration/0" ->
                having(
                        name,
                        Kind.STRUCT,
                        Field.of("secs", make(new Use("u64", List.of(), 0), List.of())),
                        Field.of("nanos", make(new Use("u32", List.of(), 0), List.of())));
            default ->
                throw RustSchema.error(
                        use.line(),
                        name.equals(Use.UNKNOWN)
                                ? "cannot honour a type that is not a name, a tuple or an array"
                                : "cannot honour the type " + name + ": it is neither a standard type with "
                                        + arguments.size() + " arguments nor one that this file defines: "
                                        + Printable.brief(String.join(", ", new TreeSet<>(usersNames)), 100));
        };
    }

    private static String nameOf(Use use) {
        return use.name().startsWith(RustImports.STANDARD)
                ? use.name().substring(RustImports.STANDARD.length())
                : use.name();
    }

    private static Type holding(String name, Kind kind, Type item) {
        Type type = new Type(name, kind);
        type.item = item;
        type.isNative = name.equals("Vec") || name.equals("HashMap");
        return type;
    }

    private static Type having(String name, Kind kind, Field... fields) {
        Type type = new Type(name, kind);
        type.fields = fields;
        return type;
    }
}
