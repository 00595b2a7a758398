package io.pleat.service.dedup;

import com.google.protobuf.ByteString;
import io.pleat.api.ChunkInput;
import io.pleat.service.Call;
import io.pleat.service.Refusal;
import io.pleat.v1.DecodeBlocksRequest;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The two streams in the requests of DecodeBlocks. The index ends where data first comes. */
final class IndexThenData {
    private final Call<DecodeBlocksRequest, ?> call;
    private final ByteString firstIndex;
    private ByteString firstData = ByteString.EMPTY;

    IndexThenData(Call<DecodeBlocksRequest, ?> call) throws IOException {
        this.call = call;
        ByteString piece;
        do {
            piece = nextIndex();
        } while (piece != null && piece.isEmpty());
        firstIndex = piece == null ? ByteString.EMPTY : piece;
    }

    boolean hasIndex() {
        return !firstIndex.isEmpty();
    }

    InputStream index() {
        return new ChunkInput(firstIndex, this::nextIndex);
    }

    /** Any index must have been read to its end. */
    InputStream data() {
        return new ChunkInput(firstData, () -> {
            DecodeBlocksRequest request = call.receive();
            if (request != null && !request.getIndex().isEmpty()) {
                throw new Refusal(Refusal.Reason.BAD_REQUEST, "the whole index must come before the data");
            }
            return request == null ? null : request.getData();
        });
    }

    private @Nullable ByteString nextIndex() throws IOException {
        DecodeBlocksRequest request = firstData.isEmpty() ? call.receive() : null;
        if (request == null) {
            return null;
        }
        firstData = request.getData();
        return request.getIndex();
    }
}
