package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.spritefs.internal.fields.Layout;
import io.pleat.spritefs.internal.fields.MapSink;
import io.pleat.spritefs.internal.fields.MapSource;
import io.pleat.spritefs.internal.fields.RecordTypes;
import java.util.Map;
import java.util.Optional;

/**
 * Built-in bodies by the names in the specification, for adapters to other type systems. A value is a {@link Long},
 * which is unsigned, a {@link String}, a {@link Hash}, a {@link Content}, or a list or map of those.
 *
 * @param typeName such as {@code commit_record}
 * @param fields in their order
 */
public record NamedFields(String typeName, Map<String, Object> fields) {
    /** Empty for a body that is custom, opaque or sealed. */
    public static Optional<NamedFields> of(Body body) {
        return Optional.ofNullable(RecordTypes.layoutOf(body))
                .map(layout -> new NamedFields(layout.name(), MapSink.collect(body, layout::write, false)));
    }

    /** Makes the body. A hash may be given as its {@link Content}. */
    public Body toBody() throws FormatException {
        Layout<?> layout =
                RecordTypes.named(typeName).orElseThrow(() -> MapSource.misfit("there is no such record type"));
        return MapSource.read(fields, layout.reader());
    }
}
