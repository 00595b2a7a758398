package io.pleat.spritefs.internal.transactions;

import io.pleat.spritefs.Hash;
import io.pleat.spritefs.internal.objects.Node;
import io.pleat.spritefs.internal.text.Hunks;
import io.pleat.spritefs.internal.text.Lines;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The line edits that others have committed to a transaction's branch since it began. */
final class UpstreamEdits {
    /** One commit's edits to one file. */
    record Step(Hash before, Hash after, Hunks change) {}

    private final Map<String, List<Step>> byPath = new HashMap<>();

    void add(String path, Step step) {
        byPath.computeIfAbsent(path, unused -> new ArrayList<>()).add(step);
    }

    /**
     * Where lines of a file's base version are in its committed one. Null if someone has changed them, or has changed
     * the file other than by edits.
     */
    @Nullable
    Lines toCommitted(String path, @Nullable Node base, @Nullable Node committed, Lines lines) {
        if (Node.same(base, committed)) {
            return lines;
        }
        if (base == null || committed == null || base.mode() != committed.mode()) {
            return null;
        }
        Hash version = base.hash;
        Lines moved = lines;
        for (Step step : byPath.getOrDefault(path, List.of())) {
            moved = moved != null && step.before.equals(version) ? step.change.toPresent(moved) : null;
            version = step.after;
        }
        return version.equals(committed.hash) ? moved : null;
    }
}
