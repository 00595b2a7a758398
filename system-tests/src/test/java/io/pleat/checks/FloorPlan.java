package io.pleat.checks;

import com.tngtech.archunit.core.domain.JavaClass;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Which package may use which, as rooms.txt says. That file explains its own syntax. */
final class FloorPlan {
    /** @param uses packages, and classes by their full names */
    private record Room(String top, Set<String> uses, boolean isOpen) {}

    private final Map<String, Room> rooms = new HashMap<>();

    FloorPlan(List<String> lines) {
        String top = "";
        List<String> valueTypes = List.of();
        for (String line : lines) {
            List<String> words = List.of(line.strip().split("[ :]+"));
            List<String> rest = words.subList(1, words.size());
            if (!line.startsWith(" ")) {
                top = words.get(0);
                valueTypes = rest;
                rooms.put(top, new Room(top, Set.of(), true));
            } else {
                addRoom(top, words.get(0), rest, valueTypes);
            }
        }
    }

    boolean has(String packageName) {
        return rooms.containsKey(packageName);
    }

    Set<String> packages() {
        return rooms.keySet();
    }

    /** Which module may use which is for the poms to say. Here it is only about what they may use of each other. */
    boolean allows(JavaClass origin, JavaClass target) {
        String from = origin.getPackageName();
        String to = target.getPackageName();
        if (from.equals(to) || !has(from) || !has(to)) {
            return true;
        }
        Room room = rooms.get(from);
        if (!room.top.equals(rooms.get(to).top)) {
            return rooms.get(to).isOpen;
        }
        return from.equals(room.top)
                || room.uses.contains(to)
                || room.uses.contains(target.getName().replaceFirst("\\$.*", ""));
    }

    private void addRoom(String top, String name, List<String> arrows, List<String> valueTypes) {
        Set<String> uses = valueTypes.stream().map(type -> top + "." + type).collect(Collectors.toSet());
        for (String arrow : arrows) {
            if (!has(top + "." + arrow.replaceFirst("\\.\\p{Lu}.*", ""))) {
                throw new IllegalArgumentException(
                        name + " uses " + arrow + ", which is not listed before it: that could close a circle");
            }
            uses.add(top + "." + arrow);
        }
        // What core has inside is for all the modules.
        rooms.put(top + "." + name, new Room(top, uses, !name.startsWith("internal") || top.equals("io.pleat.core")));
    }
}
