package io.pleat.service.store;

import com.google.protobuf.ByteString;
import io.pleat.api.Protocol;
import io.pleat.core.store.LinePattern;
import io.pleat.service.Call;
import io.pleat.v1.GrepResponse;
import io.pleat.v1.MatchingLine;
import java.io.Closeable;
import java.io.IOException;

/** Gathers matching lines into responses. Closing it sends the last, so the lines before a fault are delivered. */
final class MatchBatches implements LinePattern.Listener, Closeable {
    private static final int RESPONSE_BYTES = 64 << 10;

    private final Call<?, GrepResponse> call;
    private final GrepResponse.Builder response = GrepResponse.newBuilder();
    private int size;

    MatchBatches(Call<?, GrepResponse> call) {
        this.call = call;
    }

    @Override
    public void line(long number, byte[] bytes, int offset, int length) throws IOException {
        int done = 0;
        do {
            int count = Math.min(length - done, Protocol.CHUNK_BYTES);
            MatchingLine piece = MatchingLine.newBuilder()
                    .setNumber(number)
                    .setText(ByteString.copyFrom(bytes, offset + done, count))
                    .setMore(done + count < length)
                    .build();
            done += count;
            response.addLines(piece);
            size += piece.getSerializedSize();
            if (size >= RESPONSE_BYTES) {
                send();
            }
        } while (done < length);
    }

    @Override
    public void close() throws IOException {
        if (size > 0) {
            send();
        }
    }

    private void send() throws IOException {
        GrepResponse full = response.build();
        response.clear();
        size = 0;
        call.send(full);
    }
}
