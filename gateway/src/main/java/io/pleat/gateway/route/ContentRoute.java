package io.pleat.gateway.route;

import com.google.protobuf.ByteString;
import io.pleat.api.Messages;
import io.pleat.core.FormatException;
import io.pleat.core.FormatInfo;
import io.pleat.core.internal.routing.Router;
import io.pleat.gateway.access.Grant;
import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.service.RawMessages;
import io.pleat.service.Refusal;
import io.pleat.v1.CompressOptions;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.FormatDescription;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The route of a Codec call: by its media type, else by its first bytes. It reads the requests of all three streaming
 * RPCs as {@link CompressRequest}, because they have the same layout.
 */
public final class ContentRoute implements Route {
    private static final int SIGNATURE_START = 4;

    private final Backends backends;
    private final Purpose purpose;
    private final boolean plain;
    private final ByteArrayOutputStream head = new ByteArrayOutputStream();
    private @Nullable CompressOptions options;
    private int headWanted = SIGNATURE_START;
    private boolean named;

    /** The latest request, as it came. Those before it are merged, so that many small ones cost no more than one. */
    private byte @Nullable [] latest;

    private int headBeforeLatest;

    public enum Purpose {
        COMPRESS,
        DECOMPRESS,
        INSPECT
    }

    public ContentRoute(Backends backends, Purpose purpose) {
        this.backends = backends;
        this.purpose = purpose;
        this.plain = purpose == Purpose.COMPRESS;
    }

    @Override
    public boolean needsMore() {
        return !named && head.size() < headWanted;
    }

    @Override
    public void add(byte[] message) throws IOException {
        CompressRequest request = RawMessages.parse(CompressRequest.parser(), message);
        if (options == null) {
            options = request.getOptions();
            named = router().forMediaType(options.getMediaType()).isPresent();
        } else if (request.hasOptions() && !request.getOptions().equals(options)) {
            throw Refusal.lateOptions();
        }
        latest = message;
        headBeforeLatest = head.size();
        ByteString data = request.getData();
        int start = Math.min(data.size(), Math.max(0, SIGNATURE_START - head.size()));
        data.substring(0, start).writeTo(head);
        if (start > 0 && head.size() == SIGNATURE_START) {
            headWanted = plain ? Router.plainHeadBytes() : Router.packedHeadBytes(head.toByteArray());
        }
        data.substring(start, Math.min(data.size(), start + headWanted - head.size()))
                .writeTo(head);
    }

    @Override
    public CompletableFuture<?> prepare() {
        return named ? CompletableFuture.completedFuture(null) : backends.askUndescribed();
    }

    @Override
    public void authorize(Grant grant) {
        // Any token may make a call that stores nothing.
    }

    @Override
    public Backend choose() throws IOException {
        Router router = router();
        String mediaType = options == null ? "" : options.getMediaType();
        Optional<FormatInfo> byType = router.forMediaType(mediaType);
        if (byType.isPresent()) {
            return backends.forFormat(byType.get().name());
        }
        byte[] bytes = head.toByteArray();
        try {
            FormatInfo format = plain ? router.forPlain(mediaType, bytes) : router.forPacked(mediaType, bytes);
            boolean lastResort = format.fallback() == FormatInfo.Fallback.ANYTHING && Router.looksLikeText(bytes);
            if (plain && (lastResort || isSpecific(mediaType))) {
                requireAllDescribed();
            }
            return backends.forFormat(format.name());
        } catch (FormatException e) {
            if (e.reason() == FormatException.Reason.UNKNOWN_FORMAT) {
                for (FormatDescription format : backends.descriptions()) {
                    if (purpose == Purpose.INSPECT && format.getTrailerSignaturesCount() > 0) {
                        return backends.forFormat(format.getName());
                    }
                }
                requireAllDescribed();
            }
            throw e;
        }
    }

    @Override
    public List<byte[]> keptRequests() {
        if (latest == null || options == null) {
            return List.of();
        }
        CompressRequest earlier = CompressRequest.newBuilder()
                .setOptions(options)
                .setData(ByteString.copyFrom(head.toByteArray(), 0, headBeforeLatest))
                .build();
        return List.of(earlier.toByteArray(), latest);
    }

    private static boolean isSpecific(String mediaType) {
        return !mediaType.isBlank() && !mediaType.toLowerCase(Locale.ROOT).contains("octet-stream");
    }

    /** An input that nobody claims may belong to a service that has never answered. */
    private void requireAllDescribed() throws Refusal {
        List<Backend> missing = backends.undescribed();
        if (!missing.isEmpty()) {
            String names = missing.stream().map(Backend::title).collect(Collectors.joining(", "));
            throw new Refusal(
                    Refusal.Reason.SERVICE_DOWN, "the input may belong to a service that is unavailable: " + names);
        }
    }

    private Router router() {
        return new Router(
                backends.descriptions().stream().map(Messages::fromMessage).toList());
    }
}
