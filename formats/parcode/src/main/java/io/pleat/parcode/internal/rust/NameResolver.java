package io.pleat.parcode.internal.rust;

import io.pleat.core.FormatException;
import io.pleat.parcode.internal.rust.Item.Defined;
import io.pleat.parcode.internal.rust.Item.External;
import io.pleat.parcode.internal.rust.RustModule.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds what a path stands for, by Rust's rules for modules and imports.
 *
 * <p>A schema is often a piece of a crate, or several of its files pasted together. So where those rules find nothing,
 * a name stands for the source's only item of that name, in whatever module.
 */
final class NameResolver {
    private static final int MAX_DEPTH = 100;
    private static final int MAX_STEPS = 5_000_000;

    private final RustModule file;
    private final FileIndex index;

    /** What one search has found so far. A look-up still under way has an empty set, which ends a circle of imports. */
    private Map<Lookup, Set<Item>> found = new HashMap<>();

    private final Map<RustModule, Map<List<String>, Set<Item>>> globSources = new HashMap<>();
    private final Set<RustModule> followingGlobs = new HashSet<>();

    private int line;
    private int depth;
    private long steps;

    private record Lookup(RustModule module, String name, boolean seesPrivate) {}

    NameResolver(RustModule file, FileIndex index) {
        this.file = file;
        this.index = index;
    }

    /** The one meaning of a path that is written in {@code scope}, on this line. It is never an import. */
    Item find(List<String> path, RustModule scope, int line) throws FormatException {
        List<Item> meanings = findAll(path, scope, line);
        if (meanings.size() == 1) {
            return meanings.get(0);
        }
        if (meanings.get(0) instanceof Defined first && meanings.get(1) instanceof Defined second) {
            throw RustSchema.error(
                    second.definition.line(),
                    second.definition.name() + " is also defined on line " + first.definition.line()
                            + (first.module == second.module ? "" : "; name the one that is meant with its module"));
        }
        throw RustSchema.error(
                line,
                String.join("::", path) + " may mean "
                        + String.join(
                                " or ",
                                meanings.stream().map(NameResolver::describe).toList()));
    }

    /** At least one. */
    List<Item> findAll(List<String> path, RustModule scope, int line) throws FormatException {
        this.line = line;
        found = new HashMap<>();
        Set<Item> exact = follow(path, scope);
        // A file's own import of a type gives way to that type, pasted in beside it.
        if (exact.stream().anyMatch(item -> !(item instanceof External))) {
            exact.removeIf(item -> item instanceof External external && isOwn(external));
        }
        Map<Object, Item> distinct = new LinkedHashMap<>();
        for (Item item : exact) {
            for (Item meaning : item instanceof External external ? byNameAlone(external) : List.of(item)) {
                distinct.putIfAbsent(
                        meaning instanceof External external ? KnownTypes.nameOf(external) : meaning, meaning);
            }
        }
        return List.copyOf(distinct.values());
    }

    private List<Item> byNameAlone(External external) throws FormatException {
        boolean isUnstated = external.crate().equals(External.UNSTATED) && !KnownTypes.isInPrelude(external.name());
        // The root may be given with its crate's name, which the source does not know.
        boolean isRoot = line == 0 && !external.crate().equals(External.UNSTATED) && !KnownTypes.isKnown(external);
        List<Item> own = isUnstated || isRoot || isOwn(external) ? index.itemsNamed(external.name()) : List.of();
        count(own.size());
        return own.isEmpty() ? List.of(external) : own;
    }

    private Set<Item> follow(List<String> path, RustModule scope) throws FormatException {
        enter();
        Set<Item> items = start(path, scope);
        for (String segment : path.subList(Math.min(1, path.size()), path.size())) {
            // A function or a macro may have the name of a module.
            boolean hasModule = items.stream().anyMatch(RustModule.class::isInstance);
            Set<Item> members = new LinkedHashSet<>();
            for (Item item : items) {
                count(1);
                if (item instanceof RustModule module) {
                    members.addAll(member(module, segment));
                } else if (!hasModule) {
                    members.add(item instanceof External external ? external.member(segment) : unknown(path));
                }
            }
            items = members;
        }
        depth--;
        return new LinkedHashSet<>(items);
    }

    /** What a path's first segment stands for. */
    private Set<Item> start(List<String> path, RustModule scope) throws FormatException {
        String first = path.isEmpty() ? "self" : path.get(0);
        if (first.equals("crate")) {
            return Set.of(file);
        }
        if (first.equals("self") || first.equals("super")) {
            return member(scope, first);
        }
        Set<Item> inScope = lookUp(new Lookup(scope, first, true));
        if (!inScope.isEmpty()) {
            return inScope;
        }
        // Before Rust 2018 an import began at the crate's root, with no word for it.
        String next = path.size() > 1 ? path.get(1) : "";
        if (first.isEmpty()
                && !index.modulesWith(next, path.get(Math.min(2, path.size() - 1)))
                        .isEmpty()) {
            return Set.of(file);
        }
        Set<Item> modules = path.size() > 1 ? index.modulesWith(first, next) : Set.of();
        count(modules.size());
        return modules.isEmpty() ? Set.of(External.unstated(first)) : modules;
    }

    private Set<Item> member(RustModule module, String name) throws FormatException {
        if (name.equals("self")) {
            return Set.of(module);
        }
        if (name.equals("super") && module.parent != null) {
            return Set.of(module.parent);
        }
        Set<Item> items = lookUp(new Lookup(module, name, true));
        return items.isEmpty() ? Set.of(new External(External.OWN_CRATE, List.of(name))) : items;
    }

    private Set<Item> lookUp(Lookup lookup) throws FormatException {
        Set<Item> known = found.putIfAbsent(lookup, Set.of());
        if (known != null) {
            return known;
        }
        Set<Item> items = new LinkedHashSet<>();
        List<Entry> entries = lookup.module.names.getOrDefault(lookup.name, List.of());
        count(1 + entries.size());
        for (Entry entry : entries) {
            if (entry.isPublic() || lookup.seesPrivate) {
                items.addAll(
                        entry.item() instanceof Item.Import imported
                                ? follow(imported.path(), lookup.module)
                                : Set.of(entry.item()));
            }
        }
        if (entries.isEmpty()) {
            items.addAll(throughGlobs(lookup));
        }
        found.put(lookup, items);
        return items;
    }

    private List<Item> throughGlobs(Lookup lookup) throws FormatException {
        List<Item> own = new ArrayList<>();
        List<Item> foreign = new ArrayList<>();
        for (Map.Entry<List<String>, Boolean> glob : lookup.module.globsAndIfPublic.entrySet()) {
            count(1);
            if (!glob.getValue() && !lookup.seesPrivate) {
                continue;
            }
            for (Item source : sourcesOf(glob.getKey(), lookup.module)) {
                if (source instanceof RustModule module) {
                    enter();
                    own.addAll(lookUp(new Lookup(module, lookup.name, module.contains(lookup.module))));
                    depth--;
                } else if (source instanceof External external && KnownTypes.exports(external, lookup.name)) {
                    foreign.add(external.member(lookup.name));
                }
            }
        }
        return own.isEmpty() ? foreign : own;
    }

    /** Following one glob's path does not follow the others of its module, or each would lead through all the rest. */
    private Set<Item> sourcesOf(List<String> glob, RustModule module) throws FormatException {
        Map<List<String>, Set<Item>> known = globSources.computeIfAbsent(module, unused -> new HashMap<>());
        Set<Item> sources = known.get(glob);
        if (sources == null && followingGlobs.add(module)) {
            // What is found meanwhile lacks those globs, so it must not be remembered.
            Map<Lookup, Set<Item>> outer = found;
            found = new HashMap<>();
            sources = follow(glob, module);
            found = outer;
            known.put(glob, sources);
            followingGlobs.remove(module);
        }
        return sources == null ? Set.of() : sources;
    }

    private void enter() throws FormatException {
        if (++depth > MAX_DEPTH) {
            throw RustSchema.error(line, "the imports lead through more than " + MAX_DEPTH + " others");
        }
    }

    private void count(int more) throws FormatException {
        steps += more;
        if (steps > MAX_STEPS) {
            throw RustSchema.error(line, "the names take more than " + MAX_STEPS + " steps to look up");
        }
    }

    private static boolean isOwn(External external) {
        return external.crate().equals(External.OWN_CRATE);
    }

    /** For a path that goes on from a type, as {@code Point::Output} does. */
    private static External unknown(List<String> path) {
        return new External(path.get(0), path.subList(1, path.size()));
    }

    private static String describe(Item item) {
        if (item instanceof External external) {
            return KnownTypes.nameOf(external);
        }
        return item instanceof Defined defined
                ? "the type on line " + defined.definition.line()
                : item instanceof Item.Constant constant ? constant.value() : "a module";
    }
}
