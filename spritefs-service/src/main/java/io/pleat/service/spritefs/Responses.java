package io.pleat.service.spritefs;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.pleat.api.Protocol;
import io.pleat.core.internal.Allowance;
import io.pleat.service.Call;
import io.pleat.v1.Piece;
import java.io.IOException;
import java.util.function.Function;

/** Sends the responses of a call that may have very large ones: whole, or if its caller has asked for that, in pieces. */
final class Responses<R extends Message> {
    private final Call<?, R> call;
    private final boolean inPieces;
    private final Function<Piece, R> withPiece;
    private final Allowance memory;

    Responses(Call<?, R> call, boolean inPieces, Function<Piece, R> withPiece) {
        this.call = call;
        this.inPieces = inPieces;
        this.withPiece = withPiece;
        this.memory = new Allowance(call.workspace(), "a large response");
    }

    boolean inPieces() {
        return inPieces;
    }

    void send(R response) throws IOException {
        int size = response.getSerializedSize();
        if (!inPieces || size <= Protocol.MAX_DATA_BYTES) {
            call.send(response);
            return;
        }
        try {
            memory.cover(2L * size);
            ByteString bytes = response.toByteString();
            for (int from = 0, to; from < size; from = to) {
                to = from + Math.min(size - from, Protocol.CHUNK_BYTES);
                call.send(withPiece.apply(Piece.newBuilder()
                        .setData(bytes.substring(from, to))
                        .setLast(to == size)
                        .build()));
            }
        } finally {
            memory.release();
        }
    }
}
