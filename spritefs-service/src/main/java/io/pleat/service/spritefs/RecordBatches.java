package io.pleat.service.spritefs;

import io.pleat.api.Protocol;
import io.pleat.core.LimitException;
import io.pleat.spritefs.SpriteRecord;
import io.pleat.v1.StreamRecord;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Gathers records into responses. Closing it sends the rest, so those before a fault still go out. */
final class RecordBatches implements Closeable {
    /** With a full batch before it, a response stays under the 4 MiB that clients take by default. */
    static final int LARGEST_RECORD = 3 << 20;

    private final Sender sender;
    private List<StreamRecord> records = new ArrayList<>();
    private int bytes;

    interface Sender {
        void send(List<StreamRecord> records) throws IOException;
    }

    RecordBatches(Sender sender) {
        this.sender = sender;
    }

    void add(SpriteRecord record) throws IOException {
        StreamRecord message = RecordMessages.toMessage(record);
        if (message.getSerializedSize() > LARGEST_RECORD) {
            throw new LimitException(
                    "bytes in record " + record.lsn() + " for one response",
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
            sender.send(full);
        }
    }
}
