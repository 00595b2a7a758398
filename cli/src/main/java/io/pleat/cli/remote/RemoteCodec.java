package io.pleat.cli.remote;

import io.pleat.api.Messages;
import io.pleat.cli.codec.Codec;
import io.pleat.cli.shell.Failure;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.internal.MeteredOutput;
import io.pleat.v1.CodecServiceGrpc;
import io.pleat.v1.CompressOptions;
import io.pleat.v1.CompressRequest;
import io.pleat.v1.CompressResponse;
import io.pleat.v1.DecompressRequest;
import io.pleat.v1.DecompressResponse;
import io.pleat.v1.InspectRequest;
import io.pleat.v1.InspectResponse;
import io.pleat.v1.ReadOptions;
import io.pleat.v1.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Calls a gateway, and checks each result against the server's own counts and checksum. */
public final class RemoteCodec implements Codec {
    private final Gateway gateway;

    /** Closing it closes {@code gateway}. */
    public RemoteCodec(Gateway gateway) {
        this.gateway = gateway;
    }

    @Override
    public Result compress(
            InputStream plain, OutputStream packed, String mediaType, Options options, Workspace workspace)
            throws IOException {
        MeteredInput in = new MeteredInput(plain);
        MeteredOutput out = new MeteredOutput(packed);
        CompressOptions asked = CompressOptions.newBuilder()
                .setMediaType(mediaType)
                .setLevel(Messages.toMessage(options.level()))
                .setBare(options.bare())
                .build();
        CompressResponse last = gateway.stream(
                CodecServiceGrpc.getCompressMethod(),
                in,
                (data, first, end) -> CompressRequest.newBuilder()
                        .setOptions(asked)
                        .setData(data)
                        .build(),
                response -> response.getData().writeTo(out));
        return verified(last.getSummary(), in.count(), out.count(), in.crc32c(), workspace);
    }

    @Override
    public Result decompress(InputStream packed, OutputStream plain, String mediaType, Workspace workspace)
            throws IOException {
        MeteredInput in = new MeteredInput(packed);
        MeteredOutput out = new MeteredOutput(plain);
        ReadOptions asked = ReadOptions.newBuilder().setMediaType(mediaType).build();
        DecompressResponse last = gateway.stream(
                CodecServiceGrpc.getDecompressMethod(),
                in,
                (data, first, end) -> DecompressRequest.newBuilder()
                        .setOptions(asked)
                        .setData(data)
                        .build(),
                response -> response.getData().writeTo(out));
        return verified(last.getSummary(), in.count(), out.count(), out.crc32c(), workspace);
    }

    @Override
    public Report inspect(InputStream packed, String mediaType, Workspace workspace) throws IOException {
        ReadOptions asked = ReadOptions.newBuilder().setMediaType(mediaType).build();
        InspectResponse report = gateway.stream(
                CodecServiceGrpc.getInspectMethod(),
                packed,
                (data, first, end) -> InspectRequest.newBuilder()
                        .setOptions(asked)
                        .setData(data)
                        .build(),
                response -> {});
        report.getWarningsList().forEach(workspace::warn);
        return Messages.fromMessage(report);
    }

    @Override
    public void close() {
        gateway.close();
    }

    private Result verified(Summary summary, long bytesIn, long bytesOut, int plainCrc32c, Workspace workspace)
            throws Failure {
        gateway.verify(summary.getBytesIn(), bytesIn);
        gateway.verify(summary.getBytesOut(), bytesOut);
        gateway.verify(summary.getPlainCrc32C(), plainCrc32c);
        summary.getWarningsList().forEach(workspace::warn);
        return new Result(summary.getFormat(), bytesIn, bytesOut);
    }
}
