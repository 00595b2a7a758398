package io.pleat.service;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors;
import com.google.protobuf.WireFormat;
import io.grpc.MethodDescriptor;
import io.grpc.protobuf.ProtoMethodDescriptorSupplier;
import io.pleat.v1.CodecProto;
import io.pleat.v1.Guard;
import java.io.IOException;
import java.util.Locale;

/**
 * What the servers need to know about an RPC, read from its definition.
 *
 * @param name its name in snake case, as in metrics
 * @param live whether it is expected to stay open and quiet
 * @param guard what it can reach of what is stored
 * @param nameField the number of the request's field {@code name}, or 0 if it has none
 * @param requestData a bit for the number of each of the request's {@code bytes} fields, which hold its data
 * @param responseData the same for the response
 */
public record Operation(String name, boolean live, Guard guard, int nameField, long requestData, long responseData) {
    public static Operation of(MethodDescriptor<?, ?> method) {
        Descriptors.MethodDescriptor rpc = definitionOf(method);
        Descriptors.FieldDescriptor nameField = rpc.getInputType().findFieldByName("name");
        return new Operation(
                rpc.getName().replaceAll("(?<=.)[A-Z]", "_$0").toLowerCase(Locale.ROOT),
                rpc.getOptions().getExtension(CodecProto.live),
                rpc.getOptions().getExtension(CodecProto.guard),
                nameField == null ? 0 : nameField.getNumber(),
                dataFields(rpc.getInputType()),
                dataFields(rpc.getOutputType()));
    }

    public static Descriptors.MethodDescriptor definitionOf(MethodDescriptor<?, ?> method) {
        return ((ProtoMethodDescriptorSupplier) requireNonNull(method.getSchemaDescriptor())).getMethodDescriptor();
    }

    /** Whether its name is that of a file in the store. */
    public boolean namesFile() {
        return guard == Guard.GUARD_READ_FILE || guard == Guard.GUARD_WRITE_FILE;
    }

    /** Whether its name is that of a repository or a named stream. */
    public boolean namesSpritefs() {
        return guard == Guard.GUARD_READ_SPRITEFS || guard == Guard.GUARD_WRITE_SPRITEFS;
    }

    /** The name in a serialized request, which may be empty. If it is there twice the last counts, as for any parser. */
    public String nameIn(byte[] request) throws Refusal {
        String found = "";
        try {
            CodedInputStream in = CodedInputStream.newInstance(request);
            for (int tag; (tag = in.readTag()) != 0; ) {
                if (tag == ((nameField << 3) | WireFormat.WIRETYPE_LENGTH_DELIMITED)) {
                    found = in.readStringRequireUtf8();
                } else {
                    in.skipField(tag);
                }
            }
            return found;
        } catch (IOException e) {
            throw new Refusal(Refusal.Reason.BAD_REQUEST, "a request does not parse: " + e.getMessage());
        }
    }

    /** The payload of a serialized request: its data, or all of it if its type has no such field. */
    public int requestBytes(byte[] message) {
        return payloadBytes(message, requestData);
    }

    /** The same for a response. */
    public int responseBytes(byte[] message) {
        return payloadBytes(message, responseData);
    }

    private static long dataFields(Descriptors.Descriptor type) {
        return type.getFields().stream()
                .filter(field -> field.getType() == Descriptors.FieldDescriptor.Type.BYTES)
                .mapToLong(field -> 1L << field.getNumber())
                .sum();
    }

    private static int payloadBytes(byte[] message, long fields) {
        if (fields == 0) {
            return message.length;
        }
        int size = 0;
        try {
            CodedInputStream in = CodedInputStream.newInstance(message);
            for (int tag; (tag = in.readTag()) != 0; ) {
                int number = WireFormat.getTagFieldNumber(tag);
                if (number < Long.SIZE
                        && ((fields >> number) & 1) != 0
                        && WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
                    int length = in.readRawVarint32();
                    in.skipRawBytes(length);
                    size += length;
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
