package io.pleat.savestream.internal.series;

import io.pleat.core.FormatException;
import io.pleat.core.store.BlobId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePackException;
import org.msgpack.core.MessageUnpacker;

/** Reads stored MessagePack values one after the other. Whatever is wrong with them is damage. */
final class FieldReader {
    private final MessageUnpacker in;
    private final int size;

    interface Parser<T> {
        T parse(FieldReader in) throws IOException;
    }

    private FieldReader(byte[] bytes) {
        this.in = MessagePack.newDefaultUnpacker(bytes);
        this.size = bytes.length;
    }

    /** Parses all of {@code bytes}; {@code what} names them in an error. */
    static <T> T parse(byte[] bytes, String what, Parser<T> parser) throws IOException {
        FieldReader reader = new FieldReader(bytes);
        try {
            T value = parser.parse(reader);
            if (reader.left() > 0) {
                throw damage("there are bytes after its end");
            }
            return value;
        } catch (MessagePackException e) {
            throw damage("it is cut short or malformed").within(what, reader.in.getTotalReadBytes());
        } catch (FormatException e) {
            throw e.within(what, reader.in.getTotalReadBytes());
        }
    }

    static FormatException damage(String cause) {
        return new FormatException(FormatException.Reason.DATA_LOSS, cause);
    }

    long number(long least, long most) throws IOException {
        long value = in.unpackLong();
        if (value < least || value > most) {
            throw damage("the number " + value + " is not from " + least + " to " + most);
        }
        return value;
    }

    long anyNumber() throws IOException {
        return in.unpackLong();
    }

    /** The length of a list whose items each take at least {@code itemBytes}. */
    int count(int itemBytes) throws IOException {
        return (int) number(0, left() / itemBytes);
    }

    /** Passes a nil, if that is next. */
    boolean nil() throws IOException {
        return in.tryUnpackNil();
    }

    byte[] bytes(int least, int most) throws IOException {
        int length = in.unpackBinaryHeader();
        if (length < least || length > Math.min(most, left())) {
            throw damage("a field cannot have " + length + " bytes");
        }
        return in.readPayload(length);
    }

    Optional<BlobId> blob() throws IOException {
        return nil()
                ? Optional.empty()
                : Optional.of(BlobId.readFrom(ByteBuffer.wrap(bytes(BlobId.BYTES, BlobId.BYTES))));
    }

    private long left() {
        return size - in.getTotalReadBytes();
    }
}
