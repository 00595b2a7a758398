package io.pleat.gateway.route;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.pleat.api.Protocol;
import io.pleat.core.FormatException;
import io.pleat.core.FormatInfo;
import io.pleat.core.LimitException;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.routing.PackedHead;
import io.pleat.core.internal.routing.Router;
import io.pleat.gateway.backend.Backend;
import io.pleat.gateway.backend.Backends;
import io.pleat.v1.FormatDescription;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The route of a Codec call or a put: by its media type, else by its first bytes. Several requests are merged, so that
 * many small ones cost no more than one, and skippable zstd frames of any size cost nothing.
 */
public final class ContentRoute implements Route {
    private final Backends backends;
    private final Purpose purpose;
    private final ByteArrayOutputStream plainHead = new ByteArrayOutputStream();
    private PackedHead packedHead = new PackedHead();
    private @Nullable Upload first;
    private boolean named;

    /** The first request as it came, for as long as it is the only one. */
    private byte @Nullable [] only;

    /** What the head has left of the latest request's data. */
    private ByteString rest = ByteString.EMPTY;

    private long dataBytes;

    public enum Purpose {
        COMPRESS,
        DECOMPRESS,
        INSPECT,
        PUT
    }

    public ContentRoute(Backends backends, Purpose purpose) {
        this.backends = backends;
        this.purpose = purpose;
    }

    @Override
    public boolean needsMore() {
        return !named && (isPacked() ? packedHead.wanted() > 0 : plainHead.size() < Router.plainHeadBytes());
    }

    @Override
    public void add(byte[] message) throws IOException {
        Upload request = Upload.parse(purpose, message);
        ByteString data = request.data();
        if (data.size() > Protocol.MAX_DATA_BYTES) {
            throw new LimitException("bytes of data in one request", data.size(), Protocol.MAX_DATA_BYTES);
        }
        if (first == null) {
            first = request;
            only = message;
            named = router().forMediaType(request.mediaType()).isPresent();
        } else {
            request.requireFollows(first);
            only = null;
        }
        dataBytes += data.size();
        int taken;
        if (isPacked()) {
            ByteBuffer bytes = data.asReadOnlyByteBuffer();
            packedHead.add(bytes);
            taken = data.size() - bytes.remaining();
        } else {
            taken = Math.min(data.size(), Router.plainHeadBytes() - plainHead.size());
            data.substring(0, taken).writeTo(plainHead);
        }
        rest = data.substring(taken);
    }

    @Override
    public CompletableFuture<?> prepare() {
        return named ? CompletableFuture.completedFuture(null) : backends.askUndescribed();
    }

    @Override
    public Backend choose() throws IOException {
        Router router = router();
        String mediaType = first == null ? "" : first.mediaType();
        Optional<FormatInfo> byType = router.forMediaType(mediaType);
        if (byType.isPresent()) {
            return backends.forFormat(byType.get().name());
        }
        try {
            if (isPacked()) {
                return backends.forFormat(
                        router.forPacked(mediaType, packedHead.bytes()).name());
            }
            byte[] head = plainHead.toByteArray();
            FormatInfo format = router.forPlain(mediaType, head);
            boolean lastResort = format.fallback() == FormatInfo.Fallback.ANYTHING && Router.looksLikeText(head);
            if (lastResort || isSpecific(mediaType)) {
                backends.requireAllDescribed();
            }
            return backends.forFormat(format.name());
        } catch (FormatException e) {
            if (e.reason() == FormatException.Reason.UNKNOWN_FORMAT) {
                for (FormatDescription format : backends.descriptions()) {
                    if (purpose == Purpose.INSPECT && format.getTrailerSignaturesCount() > 0) {
                        return backends.forFormat(format.getName());
                    }
                }
                backends.requireAllDescribed();
            }
            throw e;
        }
    }

    @Override
    public Iterator<byte[]> keptRequests() {
        Iterator<byte[]> requests;
        if (first == null) {
            requests = Collections.emptyIterator();
        } else if (only != null) {
            requests = List.of(only).iterator();
        } else {
            InputStream head = isPacked() ? packedHead.replay() : new ByteArrayInputStream(plainHead.toByteArray());
            requests = new Replay(first, Inputs.join(head, rest.newInput()));
        }
        // The call may go on for long, and nothing reserves memory for these.
        first = null;
        only = null;
        rest = ByteString.EMPTY;
        packedHead = new PackedHead();
        return requests;
    }

    /** Whether a media type says anything, so that a format which has not been seen might claim it. */
    static boolean isSpecific(String mediaType) {
        return !mediaType.isBlank() && !mediaType.toLowerCase(Locale.ROOT).contains("octet-stream");
    }

    private boolean isPacked() {
        return first != null ? first.packed() : purpose == Purpose.DECOMPRESS || purpose == Purpose.INSPECT;
    }

    private Router router() {
        return backends.router(format -> true);
    }

    /** As much data as was taken, in requests like the first. There is at least one. */
    private final class Replay implements Iterator<byte[]> {
        private final Upload model;
        private final InputStream data;
        private long left = dataBytes;
        private boolean begun;

        Replay(Upload model, InputStream data) {
            this.model = model;
            this.data = data;
        }

        @Override
        public boolean hasNext() {
            return !begun || left > 0;
        }

        @Override
        public byte[] next() {
            try {
                byte[] piece = data.readNBytes((int) Math.min(left, Protocol.CHUNK_BYTES));
                begun = true;
                left -= piece.length;
                return model.with(purpose, UnsafeByteOperations.unsafeWrap(piece));
            } catch (IOException e) {
                throw new UncheckedIOException("bytes in memory could not be read", e);
            }
        }
    }
}
