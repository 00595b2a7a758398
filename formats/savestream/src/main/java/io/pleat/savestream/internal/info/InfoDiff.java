package io.pleat.savestream.internal.info;

import io.pleat.core.FormatException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * The patch from one info to the next, as Python's dictdiffer would list it. Unlike that, it tells 0 from false, and
 * numbers apart by their last digit.
 */
public final class InfoDiff {
    private final List<Object> operations = new ArrayList<>();
    private final List<Object> path = new ArrayList<>();

    private InfoDiff() {}

    public static byte[] between(Object before, Object after) throws FormatException {
        InfoDiff diff = new InfoDiff();
        diff.compare(before, after);
        return Spelling.PYTHON.write(diff.operations);
    }

    private void compare(Object before, Object after) {
        if (before instanceof Map<?, ?> old && after instanceof Map<?, ?> now) {
            compareObjects(old, now);
        } else if (before instanceof List<?> old && after instanceof List<?> now) {
            compareArrays(old, now);
        } else if (!before.equals(after)) {
            record("change", List.of(before, after));
        }
    }

    private void compareObjects(Map<?, ?> before, Map<?, ?> after) {
        before.forEach((name, old) -> {
            Object now = after.get(name);
            if (now != null) {
                descend(name, old, now);
            }
        });
        record("add", membersNotIn(after, before));
        record("remove", membersNotIn(before, after));
    }

    private void compareArrays(List<?> before, List<?> after) {
        int shared = Math.min(before.size(), after.size());
        for (int i = 0; i < shared; i++) {
            descend(JsonNumber.of(i), before.get(i), after.get(i));
        }
        List<Object> removed = itemsFrom(before, shared);
        Collections.reverse(removed);
        record("add", itemsFrom(after, shared));
        record("remove", removed);
    }

    private void descend(Object step, Object before, Object after) {
        path.add(step);
        compare(before, after);
        path.remove(path.size() - 1);
    }

    private void record(String action, List<?> changes) {
        if (changes.isEmpty()) {
            return;
        }
        StringJoiner dotted = new StringJoiner(".");
        boolean dottable = true;
        for (Object step : path) {
            // An empty name, dotted, could not be told from the root.
            dottable &= step instanceof String name && !name.isEmpty() && name.indexOf('.') < 0;
            dotted.add(step.toString());
        }
        operations.add(List.of(action, dottable ? dotted.toString() : List.copyOf(path), changes));
    }

    private static List<Object> membersNotIn(Map<?, ?> object, Map<?, ?> other) {
        List<Object> pairs = new ArrayList<>();
        for (Map.Entry<?, ?> member : object.entrySet()) {
            if (!other.containsKey(member.getKey())) {
                pairs.add(List.of(member.getKey(), member.getValue()));
            }
        }
        return pairs;
    }

    private static List<Object> itemsFrom(List<?> array, int first) {
        List<Object> pairs = new ArrayList<>();
        for (int i = first; i < array.size(); i++) {
            pairs.add(List.of(JsonNumber.of(i), array.get(i)));
        }
        return pairs;
    }
}
