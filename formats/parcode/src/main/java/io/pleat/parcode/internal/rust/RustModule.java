package io.pleat.parcode.internal.rust;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A module, or the file itself: the names that it defines and imports. */
final class RustModule implements Item {
    record Entry(Item item, boolean isPublic) {}

    /** An {@code impl TRAIT for PATH}. */
    record Impl(String trait, List<String> path, RustModule module, int line) {}

    final @Nullable RustModule parent;

    /** Several under one name if configurations each have their own, or if files were pasted together. */
    final Map<String, List<Entry>> names = new LinkedHashMap<>();

    /** The paths of {@code use PATH::*}. */
    final Map<List<String>, Boolean> globsAndIfPublic = new LinkedHashMap<>();

    /** By the last segment of the type's path. */
    final Map<String, List<Impl>> impls = new HashMap<>();

    /** Whether it was declared as {@code mod name;}, with its items in another file. */
    boolean isInAnotherFile;

    RustModule(@Nullable RustModule parent) {
        this.parent = parent;
    }

    void add(String name, Item item, boolean isPublic) {
        names.computeIfAbsent(name, unused -> new ArrayList<>()).add(new Entry(item, isPublic));
    }

    /** The name that a trait or a derive had before this module's {@code use ... as}. */
    String originalName(String name) {
        List<Entry> entries = names.getOrDefault(name, List.of());
        return !entries.isEmpty() && entries.get(0).item() instanceof Import imported
                ? imported.path().get(imported.path().size() - 1)
                : name;
    }

    boolean contains(RustModule other) {
        for (RustModule module = other; module != null; module = module.parent) {
            if (module == this) {
                return true;
            }
        }
        return false;
    }
}
