package io.pleat.parcode;

import io.pleat.parcode.RustLexer.Kind;
import io.pleat.parcode.RustLexer.Token;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells which crate a name comes from. Another crate's {@code Duration} is not stored as the standard one is. */
final class RustImports {
    private static final Set<String> HAVE_A_DURATION = Set.of("chrono", "time");

    private final Set<String> known = new HashSet<>(Set.of("std", "core", "alloc", "crate", "self", "super", "Self"));
    private final Map<String, String> origins = new HashMap<>();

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
                origins.put(token.text(), origin);
                if (before.is("as")) {
                    renamed.put(token.text(), tokens.get(i - 2).text());
                }
            } else if (token.is("*") && origin != null && HAVE_A_DURATION.contains(origin)) {
                origins.putIfAbsent("Duration", origin);
            } else if (token.kind() == Kind.WORD && before.is("mod")) {
                known.add(token.text());
            } else if (token.kind() == Kind.WORD
                    && (before.is("use")
                            || (i > 1 && before.is("::") && tokens.get(i - 2).is("use")))) {
                origin = token.text();
            }
        }
    }

    /** A path's last segment, after the name of its crate if that is a foreign one. */
    String nameOf(List<String> path) {
        String name = path.size() > 1 ? path.get(path.size() - 1) : renamed.getOrDefault(path.get(0), path.get(0));
        String origin = origins.getOrDefault(path.get(0), path.size() > 1 ? path.get(0) : "self");
        return known.contains(origin) ? name : origin + "::" + name;
    }
}
