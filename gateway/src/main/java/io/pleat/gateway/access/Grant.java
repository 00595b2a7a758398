package io.pleat.gateway.access;

import io.pleat.service.Refusal;
import java.util.Set;

/**
 * What a token may do with stored streams and repositories. Any token may make the calls that store nothing.
 *
 * @param names the only ones it may touch; empty for all
 */
public record Grant(boolean readOnly, Set<String> names) {
    static final Grant EVERYTHING = new Grant(false, Set.of());

    public void require(String name, boolean writes) throws Refusal {
        if (writes && readOnly) {
            throw new Refusal(Refusal.Reason.FORBIDDEN, "the token is read-only");
        }
        if (!names.isEmpty() && !names.contains(name)) {
            throw new Refusal(Refusal.Reason.FORBIDDEN, "the token is limited to other names");
        }
    }
}
