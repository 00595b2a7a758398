package io.pleat.cli.codec;

import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Workspace;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.internal.MeteredOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Runs the libraries in this process. */
public final class LocalCodec implements Codec {
    @Override
    public Result compress(
            InputStream plain, OutputStream packed, String mediaType, Options options, Workspace workspace)
            throws IOException {
        MeteredInput in = new MeteredInput(plain);
        MeteredOutput out = new MeteredOutput(packed);
        Formats.Routed routed = Formats.forPlain(in, mediaType);
        routed.format().compress(routed.input(), out, options, workspace);
        return new Result(routed.format().info().name(), in.count(), out.count());
    }

    @Override
    public Result decompress(InputStream packed, OutputStream plain, String mediaType, Workspace workspace)
            throws IOException {
        MeteredInput in = new MeteredInput(packed);
        MeteredOutput out = new MeteredOutput(plain);
        Formats.Routed routed = Formats.forPacked(in, mediaType);
        routed.format().decompress(routed.input(), out, workspace);
        return new Result(routed.format().info().name(), in.count(), out.count());
    }

    @Override
    public Report inspect(InputStream packed, String mediaType, Workspace workspace) throws IOException {
        Formats.Routed routed = Formats.forPacked(packed, mediaType);
        return routed.format().inspect(routed.input(), workspace);
    }
}
