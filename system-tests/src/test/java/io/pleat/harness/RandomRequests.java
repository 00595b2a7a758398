package io.pleat.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor.JavaType;
import com.google.protobuf.Message;
import io.pleat.core.testing.Data;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes requests from their descriptors. A field is left at its default, or gets a plausible, extreme or random value. */
final class RandomRequests {
    private static final List<Long> EXTREMES = List.of(
            0L,
            1L,
            -1L,
            255L,
            256L,
            65_536L,
            (long) Integer.MAX_VALUE,
            (long) Integer.MIN_VALUE,
            1L << 32,
            Long.MAX_VALUE,
            Long.MIN_VALUE);
    private static final List<String> ODD_TEXTS = List.of(
            "",
            " ",
            "/",
            "..",
            "a//b",
            "\0",
            "\r\n",
            "😀",
            "%s{}",
            "-1",
            "[99999999999999999999]",
            "0".repeat(64),
            "x".repeat(5000),
            "a/".repeat(300) + "a");
    private static final List<Integer> RECORD_TYPES = List.of(5, 10, 12, 99, 100, 200, 201, 241, 243);
    private static final int DEEPEST = 5;

    private final Random random;
    private final Map<String, List<String>> plausibleTexts;
    private final List<byte[]> files;

    /**
     * @param plausibleTexts values that get past the first checks, by the name of their field
     * @param files sound inputs, which are sent as they are, cut, or with a byte changed
     */
    RandomRequests(Random random, Map<String, List<String>> plausibleTexts, List<byte[]> files) {
        this.random = random;
        this.plausibleTexts = plausibleTexts;
        this.files = files;
    }

    /** {@code oddness} is the chance that a field is not plausible. */
    Message next(Message prototype, double oddness) {
        return fill(prototype.newBuilderForType(), oddness, 0);
    }

    private Message fill(Message.Builder message, double oddness, int depth) {
        List<FieldDescriptor> fields =
                new ArrayList<>(message.getDescriptorForType().getFields());
        // Of the members of a oneof, the last to be set stays.
        Collections.shuffle(fields, random);
        for (FieldDescriptor field : fields) {
            boolean hasPlausible =
                    field.getJavaType() != JavaType.STRING || plausibleTexts.containsKey(field.getName());
            boolean wanted = field.getName().matches("name|kind|path|data")
                    || (hasPlausible && random.nextInt(3) > 0)
                    || random.nextDouble() < oddness;
            if (depth == DEEPEST || !wanted || random.nextDouble() < oddness / 2) {
                continue;
            }
            if (field.isRepeated()) {
                for (int n = random.nextInt(3); n >= 0; n--) {
                    message.addRepeatedField(field, value(message, field, oddness, depth));
                }
            } else {
                message.setField(field, value(message, field, oddness, depth));
            }
        }
        return message.build();
    }

    private Object value(Message.Builder parent, FieldDescriptor field, double oddness, int depth) {
        boolean odd = random.nextDouble() < oddness;
        return switch (field.getJavaType()) {
            case INT ->
                Integer.valueOf(field.getName().equals("record_type") && !odd ? pick(RECORD_TYPES) : (int) number(odd));
            case LONG -> Long.valueOf(number(odd));
            case FLOAT -> Float.valueOf(Float.intBitsToFloat((int) number(odd)));
            case DOUBLE -> Double.valueOf(Double.longBitsToDouble(number(odd)));
            case BOOLEAN -> Boolean.valueOf(random.nextBoolean());
            case STRING -> pick(odd ? ODD_TEXTS : plausibleTexts.getOrDefault(field.getName(), List.of("a", "b")));
            case BYTE_STRING -> ByteString.copyFrom(bytes(field, odd));
            case ENUM ->
                field.getEnumType()
                        .findValueByNumberCreatingIfUnknown(
                                odd
                                        ? (int) number(true)
                                        : 1
                                                + random.nextInt(field.getEnumType()
                                                                .getValues()
                                                                .size()
                                                        - 1));
            case MESSAGE -> fill(parent.newBuilderForField(field), oddness, depth + 1);
        };
    }

    private long number(boolean odd) {
        if (odd) {
            return random.nextInt(4) == 0 ? random.nextLong() : pick(EXTREMES);
        }
        return random.nextInt(random.nextBoolean() ? 3 : 24);
    }

    private byte[] bytes(FieldDescriptor field, boolean odd) {
        if (field.getName().matches(".*(hash|commit|tree|parents)") && !odd) {
            return Data.random(random.nextInt(), 32);
        }
        byte[] file = field.getName().equals("content")
                ? "one\ntwo\n".getBytes(UTF_8)
                : pick(files).clone();
        switch (odd ? random.nextInt(3) : -1) {
            case 0 -> file = Data.random(random.nextInt(), random.nextInt(300));
            case 1 -> file = Arrays.copyOf(file, random.nextInt(file.length));
            case 2 -> file[random.nextInt(file.length)] = (byte) random.nextInt();
            default -> {}
        }
        return file;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
