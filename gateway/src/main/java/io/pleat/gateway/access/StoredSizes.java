package io.pleat.gateway.access;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor.JavaType;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Message;
import com.google.protobuf.UnsafeByteOperations;
import io.pleat.v1.CodecProto;
import java.io.IOException;
import java.util.List;

/**
 * Takes the stored sizes out of a response. How much a put added shows whether others have stored the same data. It
 * goes by the option {@code stored_size}, so that it also holds for an RPC that is added later.
 */
final class StoredSizes {
    private StoredSizes() {}

    static byte[] removeFrom(Descriptor type, byte[] message) throws IOException {
        CodedInputStream in = UnsafeByteOperations.unsafeWrap(message).newCodedInput();
        in.enableAliasing(true);
        return without(DynamicMessage.parseFrom(type, in)).toByteArray();
    }

    private static Message without(Message message) {
        Message.Builder rest = message.toBuilder();
        message.getAllFields().forEach((field, value) -> {
            if (field.getOptions().getExtension(CodecProto.storedSize)) {
                rest.clearField(field);
            } else if (value instanceof Message inner) {
                rest.setField(field, without(inner));
            } else if (value instanceof List<?> items && field.getJavaType() == JavaType.MESSAGE) {
                rest.setField(
                        field,
                        items.stream().map(item -> without((Message) item)).toList());
            }
        });
        return rest.build();
    }
}
