package io.pleat.parcode.internal.rust;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.rust.RustItems.Attribute;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The serde and parcode attributes of one definition, variant or field. Any that would not be honoured is refused. */
final class SerdeAttributes {
    /** These change neither the bytes nor the JSON. */
    private static final Set<String> HARMLESS =
            Set.of("deny_unknown_fields", "bound", "bound()", "crate", "borrow", "expecting");

    private final Map<String, Attribute> entries = new HashMap<>();
    private final List<String> aliases = new ArrayList<>();
    private final Set<String> derived = new HashSet<>();

    /** {@code known} are the keys that the caller will look at. */
    SerdeAttributes(List<Attribute> attributes, boolean ofMember, String... known) throws FormatException {
        for (Attribute attribute : attributes) {
            String owner = attribute.owner();
            String key = attribute.key();
            boolean ours = owner.equals("serde") || owner.equals("parcode");
            boolean conditional = (owner.equals("cfg") && ofMember)
                    || (owner.equals("cfg_attr") && key.matches("(serde|parcode)\\(\\)"));
            boolean reshaping =
                    owner.equals("serde_as") || (owner.equals("derive") && key.matches("Serialize(_.*|Display)"));
            if (conditional
                    || reshaping
                    || (ours && !HARMLESS.contains(key) && !List.of(known).contains(key))) {
                throw refusal(attribute);
            }
            if (owner.equals("derive")) {
                derived.add(key);
            } else if (ours && key.equals("alias")) {
                aliases.add(String.valueOf(attribute.value()));
            } else if (ours) {
                entries.put(key, attribute);
            }
        }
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

    private Optional<String> value(String key) {
        return Optional.ofNullable(entries.get(key)).map(Attribute::value);
    }

    private static FormatException refusal(Attribute attribute) {
        String value = attribute.value() == null ? "" : " = \"" + attribute.value() + "\"";
        return RustSchema.error(
                attribute.line(), "cannot honour #[" + attribute.owner() + "(" + attribute.key() + value + ")]");
    }
}
