package io.pleat.savestream.internal.info;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.LimitException;
import io.pleat.core.internal.text.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The info that the patches so far add up to. It takes dictdiffer's operations and those of RFC 6902. */
public final class InfoTree {
    /** Copies can double a tree with each operation. */
    private static final int MOST_COPIED_BYTES = 1 << 20;

    /** The root is the one item of a list, so that every value has a container. */
    private final List<Object> holder = new ArrayList<>(List.of(new LinkedHashMap<String, Object>()));

    private long copiedBytes;

    public Object root() throws FormatException {
        return get(List.of());
    }

    public InfoTree duplicate() throws IOException {
        InfoTree copy = new InfoTree();
        copy.holder.set(0, Json.parse(Spelling.PYTHON.write(root()), "the info"));
        return copy;
    }

    public void apply(byte[] patch) throws IOException {
        copiedBytes = 0;
        for (Object operation : array(Json.parse(patch, "the info patch"), -1)) {
            Map<String, Object> members = Json.asObject(operation);
            if (members != null) {
                applyRfc6902(members);
            } else {
                applyDictdiffer(array(operation, 3));
            }
        }
    }

    /** The info's text in the spelling that has this length, or else as JavaScript spells it. */
    public byte[] spell(long length) throws FormatException {
        byte[] text = Spelling.JAVASCRIPT.write(root());
        if (text.length == length) {
            return text;
        }
        byte[] python = Spelling.PYTHON.write(root());
        return python.length == length ? python : text;
    }

    private void applyDictdiffer(List<Object> operation) throws FormatException {
        Object action = operation.get(0);
        List<?> path = operation.get(1) instanceof String dotted
                ? (dotted.isEmpty() ? List.of() : List.of(dotted.split("\\.", -1)))
                : array(operation.get(1), -1);
        if (action.equals("change")) {
            replace(path, array(operation.get(2), 2).get(1));
            return;
        }
        for (Object change : array(operation.get(2), -1)) {
            List<Object> pair = array(change, 2);
            List<Object> target = new ArrayList<>(path);
            target.add(pair.get(0));
            if (action.equals("add")) {
                add(target, pair.get(1));
            } else if (action.equals("remove")) {
                remove(target);
            } else {
                throw malformed();
            }
        }
    }

    private void applyRfc6902(Map<String, Object> operation) throws IOException {
        List<String> path = pointer(member(operation, "path"));
        switch (member(operation, "op") instanceof String op ? op : "") {
            case "add" -> add(path, member(operation, "value"));
            case "replace" -> replace(path, member(operation, "value"));
            case "remove" -> remove(path);
            case "move" -> add(path, remove(pointer(member(operation, "from"))));
            case "copy" -> add(path, copy(get(pointer(member(operation, "from")))));
            case "test" -> {
                if (!member(operation, "value").equals(get(path))) {
                    throw misfit(path);
                }
            }
            default -> throw malformed();
        }
    }

    private Object copy(Object node) throws IOException {
        byte[] text = Spelling.PYTHON.write(node);
        copiedBytes += text.length;
        if (copiedBytes > MOST_COPIED_BYTES) {
            throw new LimitException("bytes copied by one patch", copiedBytes, MOST_COPIED_BYTES);
        }
        return Json.parse(text, "a copied value");
    }

    private Object get(List<?> path) throws FormatException {
        Object node = holder.isEmpty() ? null : holder.get(0);
        for (Object step : path) {
            if (node instanceof List<?> items) {
                long index = index(step);
                node = index >= 0 && index < items.size() ? items.get((int) index) : null;
            } else {
                node = node instanceof Map<?, ?> members && step instanceof String ? members.get(step) : null;
            }
        }
        if (node == null) {
            throw misfit(path);
        }
        return node;
    }

    private void add(List<?> path, Object value) throws FormatException {
        if (path.isEmpty()) {
            holder.clear();
        }
        Object container = containerOf(path);
        Object step = lastStep(path);
        Map<String, Object> members = Json.asObject(container);
        List<Object> items = Json.asArray(container);
        if (members != null && step instanceof String name) {
            members.put(name, value);
        } else if (items != null && step.equals("-")) {
            items.add(value);
        } else if (items != null && index(step) >= 0 && index(step) <= items.size()) {
            items.add((int) index(step), value);
        } else {
            throw misfit(path);
        }
    }

    private void replace(List<?> path, Object value) throws FormatException {
        get(path);
        List<Object> items = Json.asArray(containerOf(path));
        if (items != null) {
            items.set((int) index(lastStep(path)), value);
        } else {
            add(path, value);
        }
    }

    private Object remove(List<?> path) throws FormatException {
        Object value = get(path);
        Object container = containerOf(path);
        if (container instanceof List<?> items) {
            items.remove((int) index(lastStep(path)));
        } else {
            ((Map<?, ?>) container).remove(lastStep(path));
        }
        return value;
    }

    private Object containerOf(List<?> path) throws FormatException {
        return path.isEmpty() ? holder : get(path.subList(0, path.size() - 1));
    }

    private static Object lastStep(List<?> path) {
        return path.isEmpty() ? "0" : path.get(path.size() - 1);
    }

    private static long index(Object step) {
        return step instanceof String text ? JsonNumber.count(text) : JsonNumber.count(step);
    }

    private static List<String> pointer(Object node) throws FormatException {
        if (!(node instanceof String text) || !(text.isEmpty() || text.startsWith("/"))) {
            throw malformed();
        }
        return Arrays.stream(text.split("/", -1))
                .skip(1)
                .map(step -> step.replace("~1", "/").replace("~0", "~"))
                .toList();
    }

    private static Object member(Map<String, Object> operation, String name) throws FormatException {
        Object value = operation.get(name);
        if (value == null) {
            throw malformed();
        }
        return value;
    }

    /** A node that must be an array, of this size unless that is -1. */
    private static List<Object> array(Object node, int size) throws FormatException {
        List<Object> items = Json.asArray(node);
        if (items == null || (size >= 0 && items.size() != size)) {
            throw malformed();
        }
        return items;
    }

    private static FormatException malformed() {
        return new FormatException(
                Reason.CORRUPT, "the info patch does not apply: it is not a list of known operations");
    }

    private static FormatException misfit(List<?> path) {
        return new FormatException(
                Reason.CORRUPT, "the info patch does not apply at " + Printable.brief(path.toString(), 120));
    }
}
