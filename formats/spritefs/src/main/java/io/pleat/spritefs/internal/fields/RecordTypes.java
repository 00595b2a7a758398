package io.pleat.spritefs.internal.fields;

import static java.util.Objects.requireNonNull;

import io.pleat.spritefs.Body;
import io.pleat.spritefs.StreamKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds a record type by its number, its name or its body. */
public final class RecordTypes {
    static final int FIRST_CUSTOM = 100;
    public static final int LAST_CUSTOM = 239;
    public static final int REGISTRATION = 243;

    private static final int FIRST_SHARED = 10;
    private static final int LAST_SHARED = 11;
    private static final int FIRST_UNLAID = 5;
    private static final List<String> UNLAID_HISTORY_NAMES = List.of(
            "ref_delete",
            "merge_record",
            "rebase_record",
            "cherry_pick_record",
            "revert_record",
            "stash_create",
            "stash_apply");

    private static final @Nullable Layout<?>[] BY_NUMBER = new Layout<?>[256];
    private static final Map<Class<?>, Layout<?>> BY_CLASS = new HashMap<>();

    static {
        for (Layout<?> layout : Layouts.all()) {
            BY_NUMBER[layout.number()] = layout;
            BY_CLASS.put(layout.type(), layout);
        }
    }

    private RecordTypes() {}

    public static @Nullable Layout<?> layout(int number, StreamKind kind) {
        return kind == StreamKind.HISTORY && dependsOnKind(number) ? null : BY_NUMBER[number];
    }

    /** Null for a body that is custom, opaque or sealed. */
    public static @Nullable Layout<?> layoutOf(Body body) {
        return BY_CLASS.get(body.getClass());
    }

    public static Optional<Layout<?>> named(String name) {
        return BY_CLASS.values().stream()
                .filter(layout -> layout.name().equals(name))
                .findFirst();
    }

    public static @Nullable String name(int number, StreamKind kind) {
        Layout<?> layout = layout(number, kind);
        if (layout != null) {
            return layout.name();
        }
        return number >= FIRST_UNLAID && number <= LAST_SHARED ? UNLAID_HISTORY_NAMES.get(number - FIRST_UNLAID) : null;
    }

    public static int numberOf(Body body) {
        if (body instanceof Body.Custom custom) {
            return custom.recordType();
        }
        if (body instanceof Body.Opaque opaque) {
            return opaque.recordType();
        }
        return body instanceof Body.Sealed sealed
                ? sealed.recordType()
                : requireNonNull(layoutOf(body)).number();
    }

    public static boolean dependsOnKind(int number) {
        return number >= FIRST_SHARED && number <= LAST_SHARED;
    }

    /** The one kind of stream that has this type, if there is one. */
    public static Optional<StreamKind> onlyKindOf(int number) {
        if (number >= 1 && number < FIRST_SHARED) {
            return Optional.of(StreamKind.HISTORY);
        }
        if (BY_NUMBER[number] == null || dependsOnKind(number) || number >= FIRST_CUSTOM) {
            return Optional.empty();
        }
        return Optional.of(number < 50 ? StreamKind.FORWARD : StreamKind.BACKWARD);
    }
}
