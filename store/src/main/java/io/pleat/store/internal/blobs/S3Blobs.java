package io.pleat.store.internal.blobs;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Time;
import io.pleat.core.store.StoreException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.exception.RetryableException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.MultipartUpload;
import software.amazon.awssdk.services.s3.model.NoSuchUploadException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Objects in a bucket, below a prefix. A request that gets a 503 or no answer is tried again, with growing pauses. */
public final class S3Blobs implements Blobs {
    /** How long a server may say nothing, unless the caller says otherwise. */
    public static final Duration USUAL_SILENCE = Duration.ofSeconds(10);

    private static final int NOT_FOUND = 404;
    private static final int RANGE_NOT_SATISFIABLE = 416;
    private static final int INSUFFICIENT_STORAGE = 507;

    private final S3Client s3;
    private final String bucket;
    private final String prefix;

    /** {@code prefix} is empty or ends in a slash. */
    public S3Blobs(String bucket, String prefix, Duration silence) throws IOException {
        this.bucket = bucket;
        this.prefix = prefix;
        this.s3 = call(() -> S3Clients.create(silence));
    }

    @Override
    public Upload create(String key, Workspace workspace) {
        return new S3Upload(this, s3, bucket, objectOf(key), workspace);
    }

    @Override
    public int read(String key, long position, byte[] into, int offset, int length) throws IOException {
        return call(() -> {
            try {
                return s3.getObject(
                        request -> request.bucket(bucket)
                                .key(objectOf(key))
                                .range("bytes=" + position + "-" + (position + length - 1)),
                        (response, body) -> readBody(body, response.contentLength(), into, offset, length));
            } catch (S3Exception e) {
                if (isMissing(e) || e.statusCode() == RANGE_NOT_SATISFIABLE) {
                    return isMissing(e) ? -1 : 0;
                }
                throw e;
            }
        });
    }

    @Override
    public OptionalLong size(String key) throws IOException {
        return call(() -> {
            try {
                return OptionalLong.of(
                        s3.headObject(request -> request.bucket(bucket).key(objectOf(key)))
                                .contentLength());
            } catch (S3Exception e) {
                if (isMissing(e)) {
                    return OptionalLong.empty();
                }
                throw e;
            }
        });
    }

    @Override
    public void list(PageListener listener) throws IOException {
        Iterator<ListObjectsV2Response> pages = s3.listObjectsV2Paginator(
                        request -> request.bucket(bucket).prefix(prefix + Keys.BLOBS))
                .iterator();
        while (pages.hasNext()) {
            listener.accept(call(pages::next).contents().stream()
                    .flatMap(object -> keyOf(object.key()).stream())
                    .toList());
        }
    }

    @Override
    public void delete(String key) throws IOException {
        call(() -> s3.deleteObject(request -> request.bucket(bucket).key(objectOf(key))));
    }

    @Override
    public long abortUploads(KeyTest abandoned) throws IOException {
        List<MultipartUpload> uploads =
                call(() -> s3
                        .listMultipartUploadsPaginator(
                                request -> request.bucket(bucket).prefix(prefix + Keys.BLOBS))
                        .uploads()
                        .stream()
                        .toList());
        long freed = 0;
        for (MultipartUpload upload : uploads) {
            Optional<String> key = keyOf(upload.key());
            if (key.isPresent() && abandoned.test(key.get())) {
                freed += call(() -> sizeOf(upload));
                abort(upload.key(), upload.uploadId());
            }
        }
        return freed;
    }

    @Override
    public void close() {
        s3.close();
    }

    @Override
    public String toString() {
        return "s3://" + bucket + "/" + prefix;
    }

    void abort(String object, String uploadId) throws IOException {
        call(() -> {
            try {
                s3.abortMultipartUpload(
                        request -> request.bucket(bucket).key(object).uploadId(uploadId));
                return true;
            } catch (NoSuchUploadException alreadyGone) {
                return false;
            }
        });
    }

    /** Runs a request, and says in a store's terms why it failed. */
    <T> T call(Supplier<T> request) throws IOException {
        try {
            return request.get();
        } catch (AbortedException e) {
            throw Time.interrupted();
        } catch (S3Exception e) {
            String code =
                    e.awsErrorDetails() == null ? null : e.awsErrorDetails().errorCode();
            boolean passing = e.statusCode() >= 500 || e.isThrottlingException() || "RequestTimeout".equals(code);
            StoreException.Kind kind = e.statusCode() == INSUFFICIENT_STORAGE
                    ? StoreException.Kind.FULL
                    : passing ? StoreException.Kind.UNAVAILABLE : StoreException.Kind.MISCONFIGURED;
            throw new StoreException(
                    kind, "S3 answered " + e.statusCode() + (code == null ? "" : " " + code) + " for " + this);
        } catch (SdkException e) {
            String cause = String.valueOf(e.getMessage());
            throw cause.startsWith("Unable to load credentials")
                    ? new StoreException(
                            StoreException.Kind.MISCONFIGURED,
                            "there are no credentials for S3; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE")
                    : new StoreException(StoreException.Kind.UNAVAILABLE, "cannot reach " + this + ": " + cause);
        }
    }

    /** A body that breaks off is the network's fault and not the object's, so the request is tried again. */
    private static int readBody(InputStream body, @Nullable Long declared, byte[] into, int offset, int length) {
        try {
            int count = body.readNBytes(into, offset, length);
            if (declared != null && count < Math.min(declared, length)) {
                throw new EOFException("the answer broke off");
            }
            return count;
        } catch (IOException e) {
            throw RetryableException.create(String.valueOf(e.getMessage()), e);
        }
    }

    private long sizeOf(MultipartUpload upload) {
        try {
            return s3
                    .listPartsPaginator(
                            request -> request.bucket(bucket).key(upload.key()).uploadId(upload.uploadId()))
                    .parts()
                    .stream()
                    .mapToLong(part -> part.size())
                    .sum();
        } catch (NoSuchUploadException alreadyGone) {
            return 0;
        }
    }

    private static boolean isMissing(S3Exception e) {
        return e.statusCode() == NOT_FOUND
                && (e.awsErrorDetails() == null
                        || !"NoSuchBucket".equals(e.awsErrorDetails().errorCode()));
    }

    private String objectOf(String key) {
        return prefix + Keys.pathOf(key);
    }

    private Optional<String> keyOf(String object) {
        return object.startsWith(prefix) ? Keys.ofPath(object.substring(prefix.length())) : Optional.empty();
    }
}
