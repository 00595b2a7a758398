package io.pleat.parcode.internal.rust;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a Rust file defines, before any name in it has been looked up. */
final class RustItems {
    /** Several under one name if modules or configurations each have their own. */
    final Map<String, List<Definition>> definitions = new HashMap<>();

    /** The constants that are plain numbers. */
    final Map<String, String> constants = new HashMap<>();

    /** The types with a Serialize written by hand, and its line. */
    final Map<String, Integer> handWritten = new HashMap<>();

    /**
     * A type as written. A path is as {@link RustImports} names it. The names {@link #TUPLE}, {@link #ARRAY},
     * {@link #SLICE} and {@link #UNKNOWN} stand for the other forms; an array's second argument is named for its
     * length.
     */
    record Use(String name, List<Use> arguments, int line) {
        static final String TUPLE = "()";
        static final String ARRAY = "[;]";
        static final String SLICE = "[]";
        static final String UNKNOWN = "?";
    }

    /**
     * One entry of an attribute: {@code #[serde(rename = "x")]} has the owner serde, the key rename and the value x.
     */
    record Attribute(String owner, String key, @Nullable String value, int line) {}

    enum Shape {
        UNIT,
        TUPLE,
        NAMED,
        ENUM,
        ALIAS
    }

    /** A struct, an enum, an alias or a variant. Only an enum has variants, and an alias has one field. */
    record Definition(
            String name,
            Shape shape,
            List<String> parameters,
            List<Member> fields,
            List<Definition> variants,
            List<Attribute> attributes,
            int line) {}

    record Member(String name, Use type, List<Attribute> attributes) {}
}
