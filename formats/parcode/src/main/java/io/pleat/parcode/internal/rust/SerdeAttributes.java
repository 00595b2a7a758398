package io.pleat.parcode.internal.rust;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.rust.Condition.Truth;
import io.pleat.parcode.internal.rust.Syntax.Attribute;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The serde and parcode attributes of one definition, variant or field. Any that would not be honoured is refused. */
final class SerdeAttributes {
    /** These change neither the bytes nor the JSON. */
    private static final Set<String> HARMLESS =
            Set.of("deny_unknown_fields", "bound", "bound()", "crate", "borrow", "expecting");

    /** These change only the JSON, so no byte of a file depends on whether they were in force. */
    private static final Set<String> NAMING = Set.of("rename", "rename_all", "rename_all_fields", "alias");

    /** A type is in a file only if it was built with these, so whatever they depend on held. */
    private static final Set<String> NEEDED_DERIVES = Set.of("Serialize", "Deserialize", "ParcodeObject");

    private final RustModule module;
    private final Set<Condition> facts;
    private final Map<String, Attribute> entries = new HashMap<>();
    private final List<String> aliases = new ArrayList<>();
    private final Set<String> derived = new HashSet<>();

    private SerdeAttributes(List<Attribute> attributes, RustModule module, Set<Condition> facts, String... known)
            throws FormatException {
        this.module = module;
        this.facts = facts;
        for (Attribute attribute : attributes) {
            if (attribute.owner().equals("derive")) {
                addDerive(attribute);
            } else if (attribute.owner().matches("serde|serde_as|parcode") && !HARMLESS.contains(attribute.key())) {
                addEntry(attribute, List.of(known));
            }
        }
    }

    /** {@code known} are the keys that the caller will look at. */
    static SerdeAttributes ofType(Item.Defined type, String... known) throws FormatException {
        Set<Condition> facts = new HashSet<>();
        for (Attribute attribute : type.definition.attributes()) {
            boolean isNeeded = attribute.owner().equals("cfg")
                    || (attribute.owner().equals("derive")
                            && NEEDED_DERIVES.contains(type.module.originalName(attribute.key())));
            if (isNeeded && attribute.condition().truth(Set.of(), Truth.UNKNOWN) != Truth.FALSE) {
                attribute.condition().assume(facts);
            }
        }
        return new SerdeAttributes(type.definition.attributes(), type.module, facts, known);
    }

    /** Those of a field or a variant of this type, or null if a {@code cfg} leaves it out. */
    @Nullable
    SerdeAttributes ofMember(List<Attribute> attributes, String... known) throws FormatException {
        for (Attribute attribute : attributes) {
            if (attribute.owner().equals("cfg") && !holds(attribute, Truth.UNKNOWN)) {
                return null;
            }
        }
        return new SerdeAttributes(attributes, module, facts, known);
    }

    private void addDerive(Attribute attribute) throws FormatException {
        String trait = module.originalName(attribute.key());
        if (trait.matches("Serialize(_.*|Display)") && holds(attribute, Truth.UNKNOWN)) {
            throw refusal(attribute);
        }
        if (attribute.condition().truth(facts, Truth.UNKNOWN) == Truth.TRUE) {
            derived.add(trait);
        }
    }

    private void addEntry(Attribute attribute, List<String> known) throws FormatException {
        if (!holds(attribute, NAMING.contains(attribute.key()) ? Truth.TRUE : Truth.UNKNOWN)) {
            return;
        }
        if (attribute.owner().equals("serde_as") || !known.contains(attribute.key())) {
            throw refusal(attribute);
        }
        if (attribute.key().equals("alias")) {
            aliases.add(String.valueOf(attribute.value()));
        } else {
            entries.put(attribute.key(), attribute);
        }
    }

    /** Refuses a condition that cannot be decided, since a guess could give wrong bytes. */
    private boolean holds(Attribute attribute, Truth otherFeatures) throws FormatException {
        Truth truth = attribute.condition().truth(facts, otherFeatures);
        if (truth == Truth.UNKNOWN) {
            String written = attribute.owner().equals("cfg")
                    ? "cfg(" + attribute.condition() + ")"
                    : "cfg_attr(" + attribute.condition() + ", " + spell(attribute) + ")";
            throw RustSchema.error(
                    attribute.line(),
                    "cannot honour #[" + written + "]: the source does not tell whether the writer was built with it");
        }
        return truth == Truth.TRUE;
    }

    boolean has(String key) {
        return entries.containsKey(key);
    }

    boolean derives(String trait) {
        return derived.contains(trait);
    }

    List<String> aliases() {
        return aliases;
    }

    /** Whether a missing field is its type's default. One that a function gives cannot be known, and must be there. */
    boolean hasPlainDefault() {
        return has("default") && value("default").isEmpty();
    }

    FormatException refusal(String key) {
        return refusal(requireNonNull(entries.get(key)));
    }

    Compression compression() throws FormatException {
        return switch (value("compression").orElse("none").toLowerCase(Locale.ROOT)) {
            case "none" -> Compression.NONE;
            case "lz4" -> Compression.LZ4;
            case "zstd" -> Compression.ZSTD;
            default -> throw refusal("compression");
        };
    }

    /**
     * The JSON name of the field or variant that has these attributes, under the rule {@code ruleKey} of its parent's.
     */
    String jsonName(String rustName, boolean isVariant, SerdeAttributes parent, String ruleKey) throws FormatException {
        Optional<String> own = value("rename");
        Optional<String> rule = parent.value(ruleKey);
        if (own.isPresent() || rule.isEmpty()) {
            return own.orElse(rustName);
        }
        String snake = isVariant ? rustName.replaceAll("(?<=.)\\p{Lu}", "_$0").toLowerCase(Locale.ROOT) : rustName;
        String pascal = isVariant
                ? rustName
                : Pattern.compile("(?:^_*|_+)(.?)")
                        .matcher(rustName)
                        .replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT));
        return switch (rule.get()) {
            case "lowercase" -> isVariant ? rustName.toLowerCase(Locale.ROOT) : rustName;
            case "UPPERCASE" -> rustName.toUpperCase(Locale.ROOT);
            case "PascalCase" -> pascal;
            case "camelCase" -> pascal.isEmpty() ? "" : Character.toLowerCase(pascal.charAt(0)) + pascal.substring(1);
            case "snake_case" -> snake;
            case "SCREAMING_SNAKE_CASE" -> snake.toUpperCase(Locale.ROOT);
            case "kebab-case" -> snake.replace('_', '-');
            case "SCREAMING-KEBAB-CASE" -> snake.toUpperCase(Locale.ROOT).replace('_', '-');
            default -> throw parent.refusal(ruleKey);
        };
    }

    Optional<String> value(String key) {
        return Optional.ofNullable(entries.get(key)).map(Attribute::value);
    }

    private static FormatException refusal(Attribute attribute) {
        return RustSchema.error(attribute.line(), "cannot honour #[" + spell(attribute) + "]");
    }

    private static String spell(Attribute attribute) {
        String value = attribute.value() == null ? "" : " = \"" + attribute.value() + "\"";
        return attribute.owner() + "(" + attribute.key() + value + ")";
    }
}
