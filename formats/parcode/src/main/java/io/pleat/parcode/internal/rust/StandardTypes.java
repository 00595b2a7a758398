package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.internal.bincode.MapKeys;
import io.pleat.parcode.internal.bincode.Type;
import io.pleat.parcode.internal.bincode.Type.Field;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.rust.Syntax.WrittenType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The types of Rust and its standard library that one schema uses. */
final class StandardTypes {
    private static final Pattern NUMBER = Pattern.compile("(NonZero)?([uiUI](8|16|32|64|128|size)|f32|f64)");

    /** One instance for each, so that a generic type that holds itself is seen to be the same. */
    private final Map<List<Object>, Type> made = new HashMap<>();

    /** Maps and their lines, to be checked once the types of their keys are complete. */
    private final Map<Type, Integer> maps = new LinkedHashMap<>();

    private final Map<Type, Integer> bucketedMaps = new LinkedHashMap<>();

    /** Neither a marker's argument nor a collection's hasher is stored. */
    static List<WrittenType> storedArguments(String name, List<WrittenType> arguments) {
        int stored = switch (name) {
            case "PhantomData" -> 0;
            case "HashSet" -> 1;
            case "HashMap" -> 2;
            default -> arguments.size();
        };
        return arguments.stream().limit(stored).toList();
    }

    /** The type that {@link KnownTypes#nameOf} calls this, or null if there is none with these arguments. */
    @Nullable
    Type of(String name, List<Type> arguments, int line) {
        return made.computeIfAbsent(List.of(name, arguments), unused -> make(name, arguments, line));
    }

    Type tupleOf(List<Type> parts) {
        return made.computeIfAbsent(
                List.of("()", parts), unused -> parts.isEmpty() ? new Type("()", Kind.UNIT) : tuple("a tuple", parts));
    }

    Type sliceOf(Type item) {
        return made.computeIfAbsent(List.of("[]", item), unused -> holding("a slice", Kind.LIST, item));
    }

    /** Notes that the field on this line puts a map in buckets, which takes fewer kinds of key. */
    void noteBuckets(Type map, int line) {
        bucketedMaps.put(map, line);
    }

    /** Refuses a map whose keys JSON cannot spell, or Pleat cannot hash. All types must be complete. */
    void checkKeys() throws FormatException {
        for (Map.Entry<Type, Integer> map : maps.entrySet()) {
            Type key = map.getKey().key.unwrapped();
            Integer bucketLine = bucketedMaps.get(map.getKey());
            if (!(bucketLine == null ? MapKeys.canSpell(key) : MapKeys.canHash(key))) {
                throw RustSchema.error(
                        bucketLine != null ? bucketLine : map.getValue(),
                        "cannot honour a map with keys of type " + key.name);
            }
        }
    }

    /** For a name such as {@code u8}, {@code f64} or {@code NonZeroIsize}. */
    static Type number(String name) {
        String plain = name.replace("NonZero", "");
        char letter = Character.toLowerCase(plain.charAt(0));
        Type type = new Type(name, letter == 'f' ? Kind.FLOAT : letter == 'u' ? Kind.UNSIGNED : Kind.SIGNED);
        type.bytes = plain.endsWith("size") ? Long.BYTES : Integer.parseInt(plain.substring(1)) / 8;
        return type;
    }

    static Type tuple(String name, List<Type> parts) {
        return having(
                name, Kind.TUPLE, parts.stream().map(part -> Field.of("", part)).toArray(Field[]::new));
    }

    static Type holding(String name, Kind kind, Type item) {
        Type type = new Type(name, kind);
        type.item = item;
        type.isNative = name.equals("Vec") || name.equals("HashMap");
        return type;
    }

    private @Nullable Type make(String name, List<Type> arguments, int line) {
        if (NUMBER.matcher(name).matches()) {
            return number(name);
        }
        return switch (name + "/" + arguments.size()) {
            case "bool/0" -> new Type(name, Kind.BOOL);
            case "char/0" -> new Type(name, Kind.CHAR);
            case "String/0", "str/0", "PathBuf/0", "Path/0" -> new Type(name, Kind.STRING);
            case "PhantomData/0" -> new Type(name, Kind.UNIT);
            case "Option/1" -> holding(name, Kind.OPTION, arguments.get(0));
            case "Box/1", "Rc/1", "Arc/1", "Cow/1", "Cell/1", "RefCell/1", "NonZero/1" ->
                holding(name, Kind.WRAPPER, arguments.get(0));
            case "Vec/1", "VecDeque/1", "LinkedList/1", "HashSet/1", "BTreeSet/1", "BinaryHeap/1" ->
                holding(name, Kind.LIST, arguments.get(0));
            case "HashMap/2", "BTreeMap/2" -> {
                Type map = holding(name, Kind.MAP, arguments.get(1));
                map.key = arguments.get(0);
                maps.put(map, line);
                yield map;
            }
            case "Result/2" ->
                having(name, Kind.ENUM, Field.of("Ok", arguments.get(0)), Field.of("Err", arguments.get(1)));
            case "Range/1", "RangeInclusive/1" ->
                having(name, Kind.STRUCT, Field.of("start", arguments.get(0)), Field.of("end", arguments.get(0)));
            case "Duration/0" -> secondsAndNanos(name, "");
            case "SystemTime/0" -> secondsAndNanos(name, "_since_epoch");
            default -> arguments.isEmpty() ? CrateTypes.named(name) : null;
        };
    }

    private static Type secondsAndNanos(String name, String suffix) {
        return having(
                name, Kind.STRUCT, Field.of("secs" + suffix, number("u64")), Field.of("nanos" + suffix, number("u32")));
    }

    private static Type having(String name, Kind kind, Field... fields) {
        Type type = new Type(name, kind);
        type.fields = fields;
        return type;
    }
}
