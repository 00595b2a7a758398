package io.pleat.gateway.route;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors;
import com.google.protobuf.WireFormat;
import io.pleat.gateway.access.Grant;
import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.service.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The route of a call on something stored. Its first request has the name, which decides the shard and who may call.
 */
public final class NamedRoute implements Route {
    private static final int NAME_FIELD = 1;
    private static final int NAME_TAG = (NAME_FIELD << 3) | WireFormat.WIRETYPE_LENGTH_DELIMITED;

    private final Backends backends;
    private final boolean writes;
    private final List<byte[]> kept = new ArrayList<>(1);
    private String name = "";

    public NamedRoute(Backends backends, boolean writes) {
        this.backends = backends;
        this.writes = writes;
    }

    public static boolean suits(Descriptors.MethodDescriptor rpc) {
        Descriptors.FieldDescriptor field = rpc.getInputType().findFieldByNumber(NAME_FIELD);
        return field != null && field.getName().equals("name");
    }

    @Override
    public boolean needsMore() {
        return kept.isEmpty();
    }

    /** If the field is repeated the last counts, as it will for the service. */
    @Override
    public void add(byte[] request) throws Refusal {
        kept.add(request);
        try {
            CodedInputStream in = CodedInputStream.newInstance(request);
            for (int tag; (tag = in.readTag()) != 0; ) {
                if (tag == NAME_TAG) {
                    name = in.readStringRequireUtf8();
                } else {
                    in.skipField(tag);
                }
            }
        } catch (IOException e) {
            throw new Refusal(Refusal.Reason.BAD_REQUEST, "a request does not parse: " + e.getMessage());
        }
    }

    @Override
    public void authorize(Grant grant) throws Refusal {
        grant.require(name, writes);
    }

    @Override
    public Backend choose() throws Refusal {
        return backends.owner(name);
    }

    @Override
    public List<byte[]> keptRequests() {
        List<byte[]> requests = List.copyOf(kept);
        kept.clear();
        return requests;
    }

    @Override
    public CompletableFuture<?> prepare() {
        return backends.askShards();
    }
}
