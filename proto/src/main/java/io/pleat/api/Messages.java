package io.pleat.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import io.pleat.core.FormatInfo;
import io.pleat.core.Level;
import io.pleat.core.Report;
import io.pleat.core.Signature;
import io.pleat.v1.BytePattern;
import io.pleat.v1.Fact;
import io.pleat.v1.Fallback;
import io.pleat.v1.FormatDescription;
import io.pleat.v1.InspectResponse;
import io.pleat.v1.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Converts between the library's types and the API's. */
public final class Messages {
    /** Spelled out because {@code Any.pack} and {@code Any.is} find it by reflection, which a native image lacks. */
    private static final String ERROR_INFO_TYPE = "/google.rpc.ErrorInfo";

    private static final Metadata.Key<byte[]> WARNING =
            Metadata.Key.of("pleat-warning-bin", Metadata.BINARY_BYTE_MARSHALLER);

    /** Most clients limit trailers to 8 KiB, and binary ones grow by a third on the wire. */
    private static final int MOST_WARNING_BYTES = 3 << 10;

    private Messages() {}

    public static FormatDescription.Builder toMessage(FormatInfo info) {
        return FormatDescription.newBuilder()
                .setName(info.name())
                .setMediaType(info.mediaType())
                .setExtension(info.extension())
                .setEnveloped(info.enveloped())
                .addAllPlainMediaTypes(info.plainMediaTypes())
                .addAllPlainSignatures(patterns(info.plainSignatures()))
                .addAllPackedSignatures(patterns(info.packedSignatures()))
                .addAllTrailerSignatures(patterns(info.trailerSignatures()))
                .addAllOptions(info.enveloped() ? List.of("level", "bare") : List.of("level"))
                .setFallback(
                        switch (info.fallback()) {
                            case NONE -> Fallback.FALLBACK_UNSPECIFIED;
                            case TEXT -> Fallback.FALLBACK_TEXT;
                            case ANYTHING -> Fallback.FALLBACK_ANYTHING;
                        });
    }

    public static FormatInfo fromMessage(FormatDescription description) {
        return new FormatInfo(
                description.getName(),
                description.getExtension(),
                description.getEnveloped(),
                description.getPlainMediaTypesList(),
                signatures(description.getPlainSignaturesList()),
                signatures(description.getPackedSignaturesList()),
                signatures(description.getTrailerSignaturesList()),
                switch (description.getFallback()) {
                    case FALLBACK_TEXT -> FormatInfo.Fallback.TEXT;
                    case FALLBACK_ANYTHING -> FormatInfo.Fallback.ANYTHING;
                    default -> FormatInfo.Fallback.NONE;
                });
    }

    public static InspectResponse toMessage(Report report) {
        InspectResponse.Builder response = InspectResponse.newBuilder()
                .setFormat(report.format())
                .setPackedBytes(report.packedBytes())
                .setPlainBytes(report.plainBytes())
                .addAllFacts(toFacts(report.facts()))
                .setDamage(report.damage());
        report.parts().forEach(part -> response.addParts(Part.newBuilder().addAllFacts(toFacts(part))));
        return response.build();
    }

    public static Report fromMessage(InspectResponse response) {
        return new Report(
                response.getFormat(),
                response.getPackedBytes(),
                response.getPlainBytes(),
                fromFacts(response.getFactsList()),
                response.getPartsList().stream()
                        .map(part -> fromFacts(part.getFactsList()))
                        .toList(),
                response.getDamage());
    }

    public static io.pleat.v1.Level toMessage(Level level) {
        return level == Level.BEST ? io.pleat.v1.Level.LEVEL_BEST : io.pleat.v1.Level.LEVEL_FAST;
    }

    /** Throws {@link IllegalArgumentException} for a level that this release does not know. */
    public static Level fromMessage(io.pleat.v1.Level level) {
        return switch (level) {
            case LEVEL_UNSPECIFIED, LEVEL_FAST -> Level.FAST;
            case LEVEL_BEST -> Level.BEST;
            case UNRECOGNIZED -> throw new IllegalArgumentException("the level is unknown");
        };
    }

    /** Wraps error details for a {@code google.rpc.Status}. */
    public static Any toDetail(ErrorInfo info) {
        return Any.newBuilder()
                .setTypeUrl("type.googleapis.com" + ERROR_INFO_TYPE)
                .setValue(info.toByteString())
                .build();
    }

    /** The Pleat error details in a status, if it has any. */
    public static Optional<ErrorInfo> errorInfo(Status status, @Nullable Metadata trailers) {
        try {
            for (Any detail :
                    StatusProto.fromStatusAndTrailers(status, trailers).getDetailsList()) {
                if (detail.getTypeUrl().endsWith(ERROR_INFO_TYPE)) {
                    return Optional.of(ErrorInfo.parseFrom(detail.getValue()));
                }
            }
            return Optional.empty();
        } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Adds as many warnings to a call's trailers as there is room for. */
    public static void putWarnings(Metadata trailers, List<String> warnings) {
        int room = MOST_WARNING_BYTES;
        for (String warning : warnings) {
            byte[] text = warning.getBytes(UTF_8);
            if (text.length <= room) {
                room -= text.length;
                trailers.put(WARNING, text);
            }
        }
    }

    /** The warnings in a call's trailers. */
    public static List<String> warnings(Metadata trailers) {
        List<String> warnings = new ArrayList<>();
        Iterable<byte[]> texts = trailers.getAll(WARNING);
        if (texts != null) {
            texts.forEach(text -> warnings.add(new String(text, UTF_8)));
        }
        return warnings;
    }

    private static List<BytePattern> patterns(List<Signature> signatures) {
        return signatures.stream()
                .map(signature -> BytePattern.newBuilder()
                        .setValue(ByteString.copyFrom(signature.bytes()))
                        .setMask(ByteString.copyFrom(signature.mask()))
                        .build())
                .toList();
    }

    private static List<Signature> signatures(List<BytePattern> patterns) {
        return patterns.stream()
                .map(pattern -> new Signature(
                        pattern.getValue().toByteArray(), pattern.getMask().toByteArray()))
                .toList();
    }

    private static List<Fact> toFacts(List<Report.Fact> facts) {
        return facts.stream().map(Messages::toFact).toList();
    }

    private static Fact toFact(Report.Fact fact) {
        Fact.Builder message = Fact.newBuilder().setName(fact.name());
        if (fact.value() instanceof Long count) {
            return message.setCount(count).build();
        }
        if (fact.value() instanceof Double number) {
            return message.setNumber(number).build();
        }
        return message.setText(fact.value().toString()).build();
    }

    private static List<Report.Fact> fromFacts(List<Fact> facts) {
        return facts.stream()
                .map(fact -> switch (fact.getValueCase()) {
                    case COUNT -> Report.Fact.of(fact.getName(), fact.getCount());
                    case NUMBER -> new Report.Fact(fact.getName(), fact.getNumber());
                    default -> new Report.Fact(fact.getName(), fact.getText());
                })
                .toList();
    }
}
