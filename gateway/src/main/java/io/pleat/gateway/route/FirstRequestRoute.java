package io.pleat.gateway.route;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** A route that looks no further than a call's first request, and passes that on as it came. */
abstract class FirstRequestRoute implements Route {
    private final List<byte[]> kept = new ArrayList<>(1);

    @Override
    public boolean needsMore() {
        return kept.isEmpty();
    }

    @Override
    public final void add(byte[] request) {
        kept.add(request);
    }

    @Override
    public final Iterator<byte[]> keptRequests() {
        List<byte[]> requests = List.copyOf(kept);
        kept.clear();
        return requests.iterator();
    }

    /** Empty if the call had none, which is also how a service takes that. */
    final byte[] firstRequest() {
        return kept.isEmpty() ? new byte[0] : kept.get(0);
    }
}
