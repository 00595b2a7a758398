package io.pleat.store.internal.blobs;

import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

/** Sends an object in one request if it is small, and otherwise in parts, holding one part at a time. */
final class S3Upload implements Blobs.Upload {
    private static final int FIRST_BUFFER_BYTES = 64 << 10;
    private static final int FIRST_PART_BYTES = 8 << 20;

    /** An object has at most 10,000 parts. Doubling their size this often makes room for nearly 500 GiB. */
    private static final int PARTS_OF_ONE_SIZE = 2000;

    private final S3Blobs blobs;
    private final S3Client s3;
    private final String bucket;
    private final String object;
    private final Allowance memory;
    private final List<CompletedPart> parts = new ArrayList<>();
    private byte[] buffer = new byte[0];
    private int buffered;
    private @Nullable String uploadId;

    S3Upload(S3Blobs blobs, S3Client s3, String bucket, String object, Workspace workspace) {
        this.blobs = blobs;
        this.s3 = s3;
        this.bucket = bucket;
        this.object = object;
        this.memory = new Allowance(workspace, "a part of an upload");
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int partBytes = FIRST_PART_BYTES << (parts.size() / PARTS_OF_ONE_SIZE);
            if (buffered == partBytes) {
                sendPart();
            } else if (buffered == buffer.length) {
                int grown = (int) Math.min(partBytes, Math.max(FIRST_BUFFER_BYTES, 8L * buffer.length));
                memory.cover(grown);
                buffer = Arrays.copyOf(buffer, grown);
            }
            int count = Math.min(length - done, buffer.length - buffered);
            System.arraycopy(bytes, offset + done, buffer, buffered, count);
            buffered += count;
            done += count;
        }
    }

    @Override
    public void finish() throws IOException {
        if (uploadId == null) {
            String md5 = md5();
            blobs.call(() ->
                    s3.putObject(request -> request.bucket(bucket).key(object).contentMD5(md5), body()));
            return;
        }
        sendPart();
        blobs.call(() -> s3.completeMultipartUpload(request ->
                request.bucket(bucket).key(object).uploadId(uploadId).multipartUpload(upload -> upload.parts(parts))));
        uploadId = null;
    }

    @Override
    public void close() {
        memory.release();
        buffer = new byte[0];
        try {
            if (uploadId != null) {
                blobs.abort(object, uploadId);
            }
        } catch (IOException e) {
            // The collector aborts what is left.
        }
        uploadId = null;
    }

    private void sendPart() throws IOException {
        if (uploadId == null) {
            uploadId = blobs.call(() -> s3.createMultipartUpload(
                            request -> request.bucket(bucket).key(object)))
                    .uploadId();
        }
        int number = parts.size() + 1;
        String md5 = md5();
        UploadPartResponse sent = blobs.call(() -> s3.uploadPart(
                request -> request.bucket(bucket)
                        .key(object)
                        .uploadId(uploadId)
                        .partNumber(number)
                        .contentMD5(md5),
                body()));
        parts.add(CompletedPart.builder().partNumber(number).eTag(sent.eTag()).build());
        buffered = 0;
    }

    private RequestBody body() {
        return RequestBody.fromContentProvider(
                () -> new ByteArrayInputStream(buffer, 0, buffered), buffered, "application/octet-stream");
    }

    /** The one checksum that every S3 server checks, so that bytes changed on the way are never acknowledged. */
    private String md5() {
        try {
            MessageDigest md5 = MessageDigest.getInstance("MD5");
            md5.update(buffer, 0, buffered);
            return Base64.getEncoder().encodeToString(md5.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this JVM has no MD5", e);
        }
    }
}
