package io.pleat.parcode.internal.rust;

import io.pleat.parcode.internal.rust.Syntax.Definition;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What a name in a module can stand for. */
sealed interface Item permits RustModule, Item.Defined, Item.Constant, Item.Import, Item.External {
    /** A type that the source defines. Each is equal only to itself. */
    final class Defined implements Item {
        final Definition definition;
        final RustModule module;

        Defined(Definition definition, RustModule module) {
            this.definition = definition;
            this.module = module;
        }
    }

    /** A constant that is one token, such as an array's length. */
    record Constant(String value) implements Item {}

    /** A path of a {@code use}, which has yet to be followed. */
    record Import(List<String> path) implements Item {}

    /**
     * Something that the source does not define.
     *
     * @param crate where it is from, or {@link #UNSTATED} or {@link #OWN_CRATE}
     * @param rest its path in that crate
     */
    record External(String crate, List<String> rest) implements Item {
        /** For a name that is neither defined nor imported. */
        static final String UNSTATED = "";

        /** For a name from another file of the user's crate. */
        static final String OWN_CRATE = "crate";

        static final String STANDARD = "std";

        static External crate(String name) {
            return new External(Set.of("core", "alloc").contains(name) ? STANDARD : name, List.of());
        }

        static External unstated(String name) {
            return new External(UNSTATED, List.of(name));
        }

        String name() {
            return rest.isEmpty() ? crate : rest.get(rest.size() - 1);
        }

        External member(String segment) {
            // Only a crate's name needs no import before a ::.
            External parent = crate.equals(UNSTATED) ? crate(name()) : this;
            List<String> path = new ArrayList<>(parent.rest);
            path.add(segment);
            return new External(parent.crate, path);
        }

        /** Its name as an error gives it. The modules between do not matter, since crates export from several. */
        String label() {
            return rest.isEmpty() || crate.equals(UNSTATED) || crate.equals(STANDARD) ? name() : crate + "::" + name();
        }
    }
}
