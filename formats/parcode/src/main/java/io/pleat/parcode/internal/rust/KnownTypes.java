package io.pleat.parcode.internal.rust;

import io.pleat.parcode.internal.rust.Item.External;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Which crate each name that Pleat knows is from. Another crate's type of the same name is stored in another way. */
final class KnownTypes {
    private static final Pattern PRELUDE =
            Pattern.compile("[uif](8|16|32|64|128|size)|bool|char|str|String|Vec|Box|Option|Result");

    private static final Map<String, Pattern> CRATES = Map.of(
            "uuid", Pattern.compile("Uuid"),
            "serde_bytes", Pattern.compile("ByteBuf|ByteArray|Bytes"),
            "chrono",
                    Pattern.compile("DateTime|Naive(Date|Time|DateTime)|TimeDelta|Weekday|Month|Utc"
                            + "|ts_(milli|micro|nano)?seconds(_option)?"));

    /** The modules of the standard library from which a glob brings a type that can be stored. */
    private static final Map<String, Pattern> STANDARD_MODULES = Map.of(
            "time", Pattern.compile("Duration|SystemTime"),
            "net", Pattern.compile("Ip(v4|v6)?Addr|SocketAddr(V4|V6)?"),
            "ops", Pattern.compile("Range(Inclusive)?"),
            "collections", Pattern.compile("(Hash|BTree)(Map|Set)|VecDeque|LinkedList|BinaryHeap"));

    private KnownTypes() {}

    static boolean isInPrelude(String name) {
        return PRELUDE.matcher(name).matches();
    }

    static boolean isKnownCrate(String crate) {
        return CRATES.containsKey(crate) || Set.of("std", "core", "alloc").contains(crate);
    }

    static boolean isKnown(External external) {
        return isKnownCrate(external.crate());
    }

    /**
     * Its name after that of its crate, as in {@code uuid::Uuid}; or alone, for the standard library. A name that
     * nothing imports is taken for the usual one. A name from the user's own crate is so only if it is a standard one.
     */
    static String nameOf(External external) {
        String name = external.name();
        if (external.crate().equals(External.OWN_CRATE)) {
            return name;
        }
        // Bytes alone is more often that of the crate bytes.
        if (external.crate().equals(External.UNSTATED) && !name.equals("Bytes")) {
            for (Map.Entry<String, Pattern> crate : CRATES.entrySet()) {
                if (crate.getValue().matcher(name).matches()) {
                    return crate.getKey() + "::" + name;
                }
            }
        }
        return external.label();
    }

    /** Whether {@code use SOURCE::*} is known to bring this name. */
    static boolean exports(External source, String name) {
        External member = source.member(name);
        boolean isTop = member.rest().size() == 1;
        if (name.equals("Duration") && isTop && Set.of("chrono", "time").contains(member.crate())) {
            return true;
        }
        Pattern names = member.crate().equals(External.STANDARD)
                ? STANDARD_MODULES.get(source.name())
                : CRATES.get(member.crate());
        return names != null && names.matcher(name).matches();
    }
}
