package io.pleat.parcode.internal.rust;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The predicate of a {@code cfg} or a {@code cfg_attr}. The source does not say how the writer was built, so only some
 * can be decided: it was no test build, and it had serde.
 */
record Condition(String name, @Nullable String value, List<Condition> operands) {
    /** In this order, so that "all" is the least of its operands, and "any" the greatest. */
    enum Truth {
        FALSE,
        UNKNOWN,
        TRUE
    }

    static final Condition ALWAYS = of("all");

    private static final Set<String> NEVER_IN_A_PRODUCT =
            Set.of("false", "test", "doc", "docsrs", "doctest", "fuzzing", "miri");

    private static final Pattern SERDE_FEATURE = Pattern.compile(
            "((with|use|enable)[-_])?(serde\\d?|parcode|(de)?seriali[sz](e|ation))([-_](support|derive|impls?))?");

    static Condition of(String operator, Condition... operands) {
        return new Condition(operator, null, List.of(operands));
    }

    Condition and(Condition other) {
        return equals(ALWAYS) ? other : of("all", this, other);
    }

    /** Adds to {@code facts} that this holds, and what follows from that. */
    void assume(Set<Condition> facts) {
        facts.add(this);
        if (name.equals("all")) {
            operands.forEach(operand -> operand.assume(facts));
        }
    }

    /** {@code otherFeatures} is the answer for a Cargo feature of which nothing is known. */
    Truth truth(Set<Condition> facts, Truth otherFeatures) {
        if (facts.contains(this)) {
            return Truth.TRUE;
        }
        List<Truth> parts = operands.stream()
                .map(operand -> operand.truth(facts, otherFeatures))
                .sorted()
                .toList();
        return switch (name) {
            case "all", "true" -> parts.isEmpty() ? Truth.TRUE : parts.get(0);
            case "any" -> parts.isEmpty() ? Truth.FALSE : parts.get(parts.size() - 1);
            case "not" ->
                parts.contains(Truth.TRUE) ? Truth.FALSE : parts.contains(Truth.FALSE) ? Truth.TRUE : Truth.UNKNOWN;
            case "feature" -> SERDE_FEATURE.matcher(String.valueOf(value)).matches() ? Truth.TRUE : otherFeatures;
            default -> NEVER_IN_A_PRODUCT.contains(name) ? Truth.FALSE : Truth.UNKNOWN;
        };
    }

    /** As in the source. */
    @Override
    public String toString() {
        return value != null
                ? name + " = \"" + value + "\""
                : operands.isEmpty()
                        ? name
                        : operands.stream().map(Condition::toString).collect(Collectors.joining(", ", name + "(", ")"));
    }
}
