package io.pleat.parcode.internal.rust;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of Rust source as they are written, before any name in them has been looked up. */
final class Syntax {
    private Syntax() {}

    enum Form {
        PATH,
        TUPLE,
        /** Its arguments are the item and the length. */
        ARRAY,
        SLICE,
        /** Such as {@code dyn Trait} or {@code fn(u8)}. */
        OTHER
    }

    /** A type. A path that begins with {@code ::} has an empty first segment. */
    record WrittenType(Form form, List<String> path, List<WrittenType> arguments, int line) {
        static WrittenType of(Form form, List<WrittenType> arguments, int line) {
            return new WrittenType(form, List.of(), arguments, line);
        }
    }

    /**
     * One entry of an attribute: {@code #[serde(rename = "x")]} has the owner serde, the key rename and the value x.
     *
     * @param condition what the {@code cfg_attr} around it asks for; or for a {@code cfg}, what that asks for
     */
    record Attribute(String owner, String key, @Nullable String value, Condition condition, int line) {}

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
            List<Parameter> parameters,
            List<Member> fields,
            List<Definition> variants,
            List<Attribute> attributes,
            int line) {}

    record Parameter(String name, @Nullable WrittenType byDefault) {}

    record Member(String name, WrittenType type, List<Attribute> attributes) {}
}
