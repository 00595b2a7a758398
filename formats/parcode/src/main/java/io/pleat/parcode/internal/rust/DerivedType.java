package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.bincode.Type;
import io.pleat.parcode.internal.bincode.Type.Field;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.bincode.Type.Storage;
import io.pleat.parcode.internal.rust.Syntax.Definition;
import io.pleat.parcode.internal.rust.Syntax.Member;
import io.pleat.parcode.internal.rust.Syntax.Shape;
import io.pleat.parcode.internal.rust.Syntax.WrittenType;
import java.util.ArrayList;
import java.util.List;

/** Lays out one struct or enum as the derives of serde and of the crate do. */
final class DerivedType {
    private static final String[] FIELD_KEYS = {
        "rename", "alias", "default", "skip", "with", "chunkable", "map", "compression"
    };

    private final Definition definition;
    private final StandardTypes standard;
    private final Names names;
    private final SerdeAttributes container;

    /** What the names inside the definition stand for. */
    interface Names {
        Type type(WrittenType written) throws FormatException;

        /** The module of a {@code with}, as {@link KnownTypes#nameOf} calls it. */
        String module(String path, int line) throws FormatException;
    }

    DerivedType(Item.Defined item, StandardTypes standard, Names names) throws FormatException {
        this.definition = item.definition;
        this.standard = standard;
        this.names = names;
        this.container =
                SerdeAttributes.ofType(item, "rename", "rename_all", "rename_all_fields", "transparent", "default");
    }

    void fill(Type type) throws FormatException {
        if (definition.shape() == Shape.ENUM) {
            fillEnum(type);
        } else {
            fillStruct(type, definition, container, container, "rename_all");
        }
    }

    private void fillEnum(Type type) throws FormatException {
        type.kind = Kind.ENUM;
        List<Field> variants = new ArrayList<>();
        for (Definition variant : definition.variants()) {
            SerdeAttributes own = container.ofMember(variant.attributes(), "rename", "rename_all", "alias");
            if (own == null) {
                continue;
            }
            Type content = Type.NOTHING;
            if (variant.shape() != Shape.UNIT) {
                content = new Type(type.name + "::" + variant.name(), Kind.UNIT);
                boolean ownRule = own.has("rename_all");
                fillStruct(
                        content, variant, own, ownRule ? own : container, ownRule ? "rename_all" : "rename_all_fields");
            }
            String name = own.jsonName(variant.name(), true, container, "rename_all");
            variants.add(Field.of(name, own.aliases(), content, content, Storage.INLINE, Compression.NONE, false));
        }
        type.fields = variants.toArray(Field[]::new);
    }

    /** {@code body} is the struct or a variant. Its fields are named by the rule {@code ruleKey} of {@code renamer}. */
    private void fillStruct(
            Type type, Definition body, SerdeAttributes attributes, SerdeAttributes renamer, String ruleKey)
            throws FormatException {
        boolean named = body.shape() == Shape.NAMED;
        List<Field> fields = new ArrayList<>();
        for (Member member : body.fields()) {
            SerdeAttributes own = container.ofMember(member.attributes(), FIELD_KEYS);
            // The crate's derive stores a skipped field in some places and not in others.
            if (own != null && own.has("skip") && (!named || isParcodeObject())) {
                throw own.refusal("skip");
            }
            if (own != null && !own.has("skip")) {
                Field field = field(member, own.jsonName(member.name(), false, renamer, ruleKey), own, attributes);
                type.chunkFields += field.storage() == Storage.INLINE ? 0 : 1;
                fields.add(field);
            }
        }
        if (attributes.has("transparent") && (fields.size() != 1 || type.chunkFields > 0)) {
            throw attributes.refusal("transparent");
        }
        if (!named && type.chunkFields > 0) {
            throw RustSchema.error(body.line(), "cannot honour #[parcode] on a field that has no name");
        }
        if (attributes.has("transparent") || (!named && fields.size() == 1)) {
            wrap(type, fields.get(0).type(), body.line());
        } else if (body.shape() != Shape.UNIT) {
            type.kind = named ? Kind.STRUCT : Kind.TUPLE;
            type.fields = fields.toArray(Field[]::new);
        }
    }

    private Field field(Member member, String name, SerdeAttributes own, SerdeAttributes struct)
            throws FormatException {
        Type declared = names.type(member.type());
        Type stored = declared;
        if (own.has("with")) {
            String module =
                    names.module(own.value("with").orElse(""), member.type().line());
            stored = CrateTypes.adapted(module, declared);
            // The crate's derive ignores a with. That can be followed only as long as the JSON stays the same.
            if (stored == null || (isParcodeObject() && !module.equals("serde_bytes"))) {
                throw own.refusal("with");
            }
        }
        return Field.of(
                name,
                own.aliases(),
                stored,
                isParcodeObject() ? declared : stored,
                storage(own, stored, member),
                own.compression(),
                mayBeLeftOut(stored, own, struct));
    }

    private boolean isParcodeObject() {
        return container.derives("ParcodeObject");
    }

    /** Whether serde gives a missing field its type's default, and not one from Rust code. */
    private static boolean mayBeLeftOut(Type field, SerdeAttributes own, SerdeAttributes struct) {
        if (own.has("default")) {
            return own.hasPlainDefault();
        }
        return struct.has("default")
                ? struct.hasPlainDefault() && struct.derives("Default")
                : field.kind == Kind.OPTION && !own.has("with");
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
}
