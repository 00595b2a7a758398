package io.pleat.harness;

import com.google.protobuf.ByteString;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ClientCalls;
import io.pleat.core.internal.Workers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Streaming calls that block. Their responses are asked for one at a time, as they are read. */
public final class Calls {
    private static final Executor SENDERS = Executors.newCachedThreadPool(Workers.daemons("sender"));

    private Calls() {}

    public static <Q, R> BlockingClientCall<Q, R> open(Channel channel, MethodDescriptor<Q, R> method) {
        // A call that sends one request is never ready for a blocking write, and on the wire there is no difference.
        MethodDescriptor<Q, R> streaming = method.toBuilder()
                .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                .build();
        return ClientCalls.blockingBidiStreamingCall(channel, streaming, CallOptions.DEFAULT);
    }

    /** Sends requests on another thread, and ends them, unless the call ends first. */
    public static <Q> void sendAll(BlockingClientCall<Q, ?> call, Iterator<Q> requests) {
        SENDERS.execute(() -> {
            try {
                boolean open = true;
                while (open && requests.hasNext()) {
                    open = call.write(requests.next());
                }
                call.halfClose();
            } catch (StatusException | InterruptedException | IllegalStateException ended) {
                // Whoever reads the responses gets the reason.
            }
        });
    }

    public static <R> List<R> readAll(BlockingClientCall<?, R> call) throws StatusException, InterruptedException {
        List<R> responses = new ArrayList<>();
        for (R response; (response = call.read()) != null; ) {
            responses.add(response);
        }
        return responses;
    }

    /** Makes a whole call. */
    public static <Q, R> List<R> exchange(Channel channel, MethodDescriptor<Q, R> method, List<Q> requests)
            throws StatusException, InterruptedException {
        BlockingClientCall<Q, R> call = open(channel, method);
        sendAll(call, requests.iterator());
        return readAll(call);
    }

    /** Cuts data into requests, of which there is at least one. */
    public static <Q> List<Q> chunks(byte[] data, int size, Function<ByteString, Q> request) {
        List<Q> requests = new ArrayList<>();
        for (int at = 0; at == 0 || at < data.length; at += size) {
            requests.add(request.apply(ByteString.copyFrom(data, at, Math.min(size, data.length - at))));
        }
        return requests;
    }

    public static <R> byte[] join(List<R> responses, Function<R, ByteString> data) {
        return ByteString.copyFrom(responses.stream().map(data).toList()).toByteArray();
    }
}
