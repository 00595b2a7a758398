package io.pleat.service.spritefs;

import com.google.protobuf.Message;
import io.pleat.api.Protocol;
import io.pleat.core.LimitException;
import io.pleat.spritefs.SpriteRecord;
import io.pleat.v1.StreamRecord;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Gathers records into responses. Closing it sends the rest, so those before a fault still go out. */
final class RecordBatches<R extends Message> implements Closeable {
    /** With a full batch before it, a response stays under the 4 MiB that clients take by default. */
    static final int LARGEST_RECORD = 3 << 20;

    private final Responses<R> responses;
    private final Function<List<StreamRecord>, R> withRecords;
    private List<StreamRecord> records = new ArrayList<>();
    private int bytes;

    RecordBatches(Responses<R> responses, Function<List<StreamRecord>, R> withRecords) {
        this.responses = responses;
        this.withRecords = withRecords;
    }

    void add(SpriteRecord record) throws IOException {
        StreamRecord message = RecordMessages.toMessage(record);
        if (message.getSerializedSize() > LARGEST_RECORD && !responses.inPieces()) {
            throw new LimitException(
                    "bytes in record " + record.lsn() + " for one response (ask for it with in_pieces)",
                    message.getSerializedSize(),
                    LARGEST_RECORD);
        }
        records.add(message);
        bytes += message.getSerializedSize();
        if (bytes >= Protocol.CHUNK_BYTES) {
            close();
        }
    }

    @Override
    public void close() throws IOException {
        List<StreamRecord> full = records;
        records = new ArrayList<>();
        bytes = 0;
        if (!full.isEmpty()) {
            responses.send(withRecords.apply(full));
        }
    }
}
