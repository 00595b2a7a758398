package io.pleat.cli.remote;

import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.TlsChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.MetadataUtils;
import io.pleat.api.Protocol;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.internal.text.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Opens the channel to a gateway. */
final class Connections {
    private static final int LONGEST_TOKEN_FILE = 8192;

    private Connections() {}

    static ManagedChannel open(String address, boolean tls, @Nullable Path ca, @Nullable Path tokenFile)
            throws IOException {
        // gRPC logs its troubles with stack traces. The call's own error says enough.
        java.util.logging.LogManager.getLogManager().reset();
        boolean encrypted = tls || ca != null;
        Metadata headers = new Metadata();
        if (tokenFile != null) {
            if (!encrypted && !address.matches("(localhost|127(\\.\\d+){3}|\\[::1]):\\d+")) {
                throw new UsageException("a token would cross the network in the clear; add --tls or --ca");
            }
            String token = Failure.about(tokenFile, () -> token(tokenFile));
            headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
        }
        ChannelCredentials credentials = ca != null
                ? Failure.about(ca, () -> trusting(ca))
                : tls ? TlsChannelCredentials.create() : InsecureChannelCredentials.create();
        return UsageException.unlessInvalid(() -> NettyChannelBuilder.forTarget("dns:///" + address, credentials)
                .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
                .flowControlWindow(Protocol.FLOW_CONTROL_WINDOW)
                .keepAliveTime(30, TimeUnit.SECONDS)
                .disableRetry()
                .build());
    }

    private static ChannelCredentials trusting(Path ca) throws IOException {
        try (InputStream in = Files.newInputStream(ca)) {
            if (CertificateFactory.getInstance("X.509").generateCertificates(in).isEmpty()) {
                throw new CertificateException();
            }
        } catch (CertificateException e) {
            throw new IOException("it holds no PEM certificate", e);
        }
        try (InputStream in = Files.newInputStream(ca)) {
            return TlsChannelCredentials.newBuilder().trustManager(in).build();
        }
    }

    private static String token(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String token = TextInput.decode(in.readNBytes(LONGEST_TOKEN_FILE)).strip();
            if (!token.matches("[!-~]+")) {
                throw new IOException("it must hold one token and nothing else");
            }
            return token;
        }
    }
}
