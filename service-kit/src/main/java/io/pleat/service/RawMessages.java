package io.pleat.service;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Function;

/**
 * Serves RPCs with their messages as plain bytes. The gateway passes them on without parsing, and a service parses
 * them off the event loop, where a malformed one can get a proper error.
 */
public final class RawMessages {
    private static final MethodDescriptor.Marshaller<byte[]> BYTES = new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] message) {
            return new Outgoing(message);
        }

        @Override
        public byte[] parse(InputStream in) {
            try {
                if (!(in instanceof KnownLength)) {
                    return in.readAllBytes();
                }
                byte[] message = new byte[in.available()];
                in.readNBytes(message, 0, message.length);
                return message;
            } catch (IOException e) {
                throw Status.INTERNAL.withCause(e).asRuntimeException();
            }
        }
    };

    private RawMessages() {}

    /** Binds every method of a service. The result keeps the schema, so reflection still describes it. */
    public static ServerServiceDefinition bind(
            ServiceDescriptor service,
            Function<MethodDescriptor<byte[], byte[]>, ServerCallHandler<byte[], byte[]>> handlers) {
        List<MethodDescriptor<byte[], byte[]>> methods = service.getMethods().stream()
                .map(method -> method.toBuilder(BYTES, BYTES).build())
                .toList();
        ServiceDescriptor.Builder raw =
                ServiceDescriptor.newBuilder(service.getName()).setSchemaDescriptor(service.getSchemaDescriptor());
        methods.forEach(raw::addMethod);
        ServerServiceDefinition.Builder definition = ServerServiceDefinition.builder(raw.build());
        methods.forEach(method -> definition.addMethod(method, handlers.apply(method)));
        return definition.build();
    }

    /** Parses a message. Its byte fields share the array. */
    public static <M extends Message> M parse(Parser<M> parser, byte[] message) throws Refusal {
        try {
            CodedInputStream in = UnsafeByteOperations.unsafeWrap(message).newCodedInput();
            in.enableAliasing(true);
            return parser.parseFrom(in);
        } catch (InvalidProtocolBufferException e) {
            throw new Refusal(Refusal.Reason.BAD_REQUEST, "a request does not parse: " + e.getMessage());
        }
    }

    /** Lets gRPC copy a message straight into its frame. */
    private static final class Outgoing extends ByteArrayInputStream implements KnownLength, io.grpc.Drainable {
        Outgoing(byte[] message) {
            super(message);
        }

        @Override
        public int drainTo(OutputStream target) throws IOException {
            int length = count - pos;
            target.write(buf, pos, length);
            pos = count;
            return length;
        }
    }
}
