package io.pleat.parcode.internal.rust;

import io.pleat.parcode.internal.rust.RustModule.Impl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What the source has under each name, in all its modules. */
final class FileIndex {
    private final Map<String, List<Item>> items = new HashMap<>();
    private final Map<String, List<RustModule>> modules = new HashMap<>();
    private final Map<String, List<Impl>> serializers = new HashMap<>();
    private final Set<String> typeNames = new TreeSet<>();

    FileIndex(RustModule file) {
        add(file);
    }

    /** The types and constants. */
    List<Item> itemsNamed(String name) {
        return items.getOrDefault(name, List.of());
    }

    /** The modules of this name that have, or in another file may have, this member. */
    Set<Item> modulesWith(String name, String member) {
        Set<Item> matching = new LinkedHashSet<>();
        for (RustModule module : modules.getOrDefault(name, List.of())) {
            // A module that is named after a crate often imports from that crate.
            if (module.isInAnotherFile
                    ? !KnownTypes.isKnownCrate(name)
                    : module.names.getOrDefault(member, List.of()).stream()
                            .anyMatch(entry -> !(entry.item() instanceof Item.Import))) {
                matching.add(module);
            }
        }
        return matching;
    }

    /** The {@code Serialize}s that are written by hand for a type of this name. */
    List<Impl> serializersOf(String name) {
        return serializers.getOrDefault(name, List.of());
    }

    Set<String> typeNames() {
        return typeNames;
    }

    private void add(RustModule module) {
        module.names.forEach((name, entries) -> entries.forEach(entry -> add(name, entry.item())));
        module.impls.forEach((name, impls) -> impls.stream()
                .filter(impl -> module.originalName(impl.trait()).equals("Serialize"))
                .forEach(serializers.computeIfAbsent(name, unused -> new ArrayList<>())::add));
    }

    private void add(String name, Item item) {
        if (item instanceof RustModule module) {
            modules.computeIfAbsent(name, unused -> new ArrayList<>()).add(module);
            add(module);
        } else if (item instanceof Item.Defined || item instanceof Item.Constant) {
            items.computeIfAbsent(name, unused -> new ArrayList<>()).add(item);
        }
        if (item instanceof Item.Defined) {
            typeNames.add(name);
        }
    }
}
