package io.pleat.service;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors;
import com.google.protobuf.WireFormat;
import io.grpc.MethodDescriptor;
import io.grpc.protobuf.ProtoMethodDescriptorSupplier;
import io.pleat.v1.CodecProto;
import java.io.IOException;
import java.util.Locale;

/**
 * What the servers need to know about an RPC, read from its definition.
 *
 * @param name its name in snake case, as in metrics
 * @param live whether it is expected to stay open and quiet
 * @param requestData the number of the request's {@code data} field, or 0
 * @param responseData the number of the response's {@code data} field, or 0
 */
public record Operation(String name, boolean live, int requestData, int responseData) {
    public static Operation of(MethodDescriptor<?, ?> method) {
        Descriptors.MethodDescriptor rpc =
                ((ProtoMethodDescriptorSupplier) requireNonNull(method.getSchemaDescriptor())).getMethodDescriptor();
        return new Operation(
                rpc.getName().replaceAll("(?<=.)[A-Z]", "_$0").toLowerCase(Locale.ROOT),
                rpc.getOptions().getExtension(CodecProto.live),
                dataField(rpc.getInputType()),
                dataField(rpc.getOutputType()));
    }

    /** The payload of a serialized request: its data, or all of it if its type has no such field. */
    public int requestBytes(byte[] message) {
        return payloadBytes(message, requestData);
    }

    /** The same for a response. */
    public int responseBytes(byte[] message) {
        return payloadBytes(message, responseData);
    }

    private static int dataField(Descriptors.Descriptor type) {
        Descriptors.FieldDescriptor data = type.findFieldByName("data");
        return data == null ? 0 : data.getNumber();
    }

    private static int payloadBytes(byte[] message, int field) {
        if (field == 0) {
            return message.length;
        }
        int size = 0;
        try {
            CodedInputStream in = CodedInputStream.newInstance(message);
            for (int tag; (tag = in.readTag()) != 0; ) {
                if (tag == (field << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED)) {
                    size = in.readRawVarint32();
                    in.skipRawBytes(size);
                } else {
                    in.skipField(tag);
                }
            }
            return size;
        } catch (IOException malformed) {
            // Whoever parses the message refuses it.
            return 0;
        }
    }
}
