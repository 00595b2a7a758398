package io.pleat.parcode.internal.rust;

import io.pleat.parcode.internal.bincode.Addresses;
import io.pleat.parcode.internal.bincode.ChronoText;
import io.pleat.parcode.internal.bincode.TextForm;
import io.pleat.parcode.internal.bincode.Type;
import io.pleat.parcode.internal.bincode.Type.Kind;
import io.pleat.parcode.internal.bincode.UuidText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The types whose serde is written by hand: those of uuid, chrono and serde_bytes, and network addresses. */
final class CrateTypes {
    /** The name that {@link #named} takes for a {@code DateTime<Utc>}, which unlike the others keeps no offset. */
    static final String UTC_DATE_TIME = "chrono::DateTime<Utc>";

    /** How many options and boxes may stand around bytes. */
    private static final int MAX_WRAPPERS = 4;

    private CrateTypes() {}

    /** The type that {@link KnownTypes#nameOf} calls this, if it is one of these. */
    static @Nullable Type named(String name) {
        TextForm form = switch (name) {
            case "uuid::Uuid" -> new UuidText();
            case "IpAddr" -> Addresses.IP;
            case "Ipv4Addr" -> Addresses.IP_V4;
            case "Ipv6Addr" -> Addresses.IP_V6;
            case "SocketAddr" -> Addresses.SOCKET;
            case "SocketAddrV4" -> Addresses.SOCKET_V4;
            case "SocketAddrV6" -> Addresses.SOCKET_V6;
            case UTC_DATE_TIME -> ChronoText.UTC_DATE_TIME;
            case "chrono::DateTime" -> ChronoText.DATE_TIME;
            case "chrono::NaiveDateTime" -> ChronoText.NAIVE_DATE_TIME;
            case "chrono::NaiveDate" -> ChronoText.NAIVE_DATE;
            case "chrono::NaiveTime" -> ChronoText.NAIVE_TIME;
            case "chrono::Weekday" -> ChronoText.WEEKDAY;
            case "chrono::Month" -> ChronoText.MONTH;
            default -> null;
        };
        if (form != null) {
            return Type.ofText(name, form);
        }
        return switch (name) {
            case "chrono::TimeDelta", "chrono::Duration" ->
                StandardTypes.tuple(name, List.of(StandardTypes.number("i64"), StandardTypes.number("i32")));
            case "serde_bytes::ByteBuf", "serde_bytes::Bytes" ->
                StandardTypes.holding(name, Kind.LIST, StandardTypes.number("u8"));
            default -> null;
        };
    }

    /** How a field is stored under {@code #[serde(with = "MODULE")]}, or null if that is not known. */
    static @Nullable Type adapted(String module, Type field) {
        if (module.equals("serde_bytes")) {
            return asBytes(field, MAX_WRAPPERS);
        }
        if (!module.matches("chrono::ts_(milli|micro|nano)?seconds(_option)?")) {
            return null;
        }
        Type count = StandardTypes.number("i64");
        return module.endsWith("_option") ? StandardTypes.holding("Option", Kind.OPTION, count) : count;
    }

    /** Bytes are stored as a list of u8 is. So only an array changes: it gains a count. */
    static @Nullable Type asBytes(Type type, int wrappersLeft) {
        if (type.kind == Kind.LIST || type.isCounted) {
            return type;
        }
        if (type.kind == Kind.TUPLE) {
            Type counted = new Type(type.name, Kind.TUPLE);
            counted.fields = type.fields;
            counted.isCounted = true;
            return counted;
        }
        boolean wraps = (type.kind == Kind.OPTION || type.kind == Kind.WRAPPER) && wrappersLeft > 0;
        Type item = wraps ? asBytes(type.item, wrappersLeft - 1) : null;
        return item == null ? null : StandardTypes.holding(type.name, type.kind, item);
    }
}
