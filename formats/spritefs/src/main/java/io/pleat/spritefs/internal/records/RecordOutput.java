package io.pleat.spritefs.internal.records;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.spritefs.Body;
import io.pleat.spritefs.SpriteRecord;
import io.pleat.spritefs.StreamKind;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Encodes records as they are given, with no checksums. */
public final class RecordOutput implements Closeable {
    private final OutputStream out;
    private final RecordCodec codec;
    private final int addedFlags;
    private long lsn;

    /** Closing the writer leaves {@code out} open. */
    public RecordOutput(OutputStream out, StreamKind kind, @Nullable CipherKey key, Workspace workspace) {
        this.out = out;
        this.addedFlags = key == null ? 0 : Header.ENCRYPTED;
        this.codec = new RecordCodec(kind, key, workspace);
    }

    public void write(SpriteRecord record) throws IOException {
        write(record, false);
    }

    /** If the kind is only a guess, an opaque record of type 10 or 11 is taken for a stash record. */
    void write(SpriteRecord record, boolean kindIsGuessed) throws IOException {
        codec.kind = kindIsGuessed
                ? (record.body() instanceof Body.Opaque ? StreamKind.HISTORY : StreamKind.FORWARD)
                : codec.kind;
        Header header = new Header(record.type(), record.flags(), 0, record.timestampNs(), record.prevLsn());
        long number = lsn + (header.takesLsn() ? 1 : 0);
        try {
            byte[] stored = codec.encode(
                    new SpriteRecord(
                            number, record.flags() | addedFlags, record.timestampNs(), record.prevLsn(), record.body()),
                    number,
                    false);
            codec.learn(header, number, record.body());
            out.write(stored);
        } catch (FormatException e) {
            throw e.within("record " + number, -1);
        }
        lsn = number;
    }

    @Override
    public void close() {
        codec.close();
    }
}
