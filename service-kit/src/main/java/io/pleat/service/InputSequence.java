package io.pleat.service;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.pleat.api.ChunkInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The data of a call that carries several inputs, one after another. A flag in a request starts the next. */
public final class InputSequence<Q extends Message> {
    private final Call<Q, ?> call;
    private final Function<Q, ByteString> data;
    private final Predicate<Q> startsPart;
    private @Nullable Q first;

    public InputSequence(Call<Q, ?> call, Function<Q, ByteString> data, Predicate<Q> startsPart) throws IOException {
        this.call = call;
        this.data = data;
        this.startsPart = startsPart;
        this.first = call.receive();
    }

    /** Returns the next input, or null after the last. The one before must have been read to its end. */
    public @Nullable InputStream next() {
        Q start = first;
        first = null;
        return start == null ? null : new ChunkInput(data.apply(start), this::more);
    }

    private @Nullable ByteString more() throws IOException {
        Q request = call.receive();
        if (request != null && !startsPart.test(request)) {
            return data.apply(request);
        }
        first = request;
        return null;
    }
}
