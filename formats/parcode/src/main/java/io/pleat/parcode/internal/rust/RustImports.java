package io.pleat.parcode.internal.rust;

import io.pleat.parcode.internal.rust.RustLexer.Kind;
import io.pleat.parcode.internal.rust.RustLexer.Token;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Tells which crate a name comes from. Another crate's {@code Duration} is not stored as the standard one is. All
 * modules count as one, so where they disagree about a name, the foreign meaning wins and the name is refused.
 */
final class RustImports {
    /** Marks a name that is the standard library's, whatever the file defines. */
    static final String STANDARD = "std::";

    private static final Set<String> STANDARD_CRATES = Set.of("std", "core", "alloc");
    private static final Set<String> HAVE_A_DURATION = Set.of("chrono", "time");

    private final Set<String> local = new HashSet<>(Set.of("crate", "self", "super", "Self"));
    private final Map<String, String> origins = new HashMap<>();
    private final Map<String, String> globbed = new HashMap<>();

    /** For each name that {@code use ... as} makes, the real one. */
    private final Map<String, String> renamed = new HashMap<>();

    RustImports(List<Token> tokens) {
        String origin = null;
        for (int i = 1; i < tokens.size(); i++) {
            Token before = tokens.get(i - 1);
            Token token = tokens.get(i);
            if (token.is(";")) {
                origin = null;
            } else if (token.kind() == Kind.WORD && origin != null) {
                noteImport(origin, tokens.get(i - 2), before, token, tokens.get(i + 1));
            } else if (token.is("*") && origin != null && HAVE_A_DURATION.contains(origin)) {
                globbed.put("Duration", origin);
            } else if (token.kind() == Kind.WORD && before.is("mod")) {
                local.add(token.text());
            } else if (token.kind() == Kind.WORD
                    && (before.is("use")
                            || (i > 1 && before.is("::") && tokens.get(i - 2).is("use")))) {
                origin = token.text();
            }
        }
    }

    /** A path's last segment: after the name of its crate if that is a foreign one, or after {@link #STANDARD}. */
    String nameOf(List<String> path) {
        String first = path.get(0);
        boolean qualified = path.size() > 1;
        String name = qualified ? path.get(path.size() - 1) : renamed.getOrDefault(first, first);
        String origin = origins.getOrDefault(first, qualified ? first : globbed.getOrDefault(first, "self"));
        if (STANDARD_CRATES.contains(origin)) {
            return qualified || renamed.containsKey(first) ? STANDARD + name : name;
        }
        return local.contains(origin) ? name : origin + "::" + name;
    }

    private void noteImport(String origin, Token beforeLast, Token last, Token word, Token next) {
        if (next.is("as")) {
            return;
        }
        origins.merge(word.text(), origin, (old, now) -> isForeign(old) ? old : now);
        if (last.is("as")) {
            renamed.put(word.text(), beforeLast.text());
        }
    }

    private boolean isForeign(String origin) {
        return !STANDARD_CRATES.contains(origin) && !local.contains(origin);
    }
}
