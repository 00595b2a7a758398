package io.pleat.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pleat.core.internal.Workers;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands between the SDK and the real S3 server on loopback, and spoils requests when told to. */
final class FalteringProxy implements Closeable {
    private static final String SLOW_DOWN = "<Error><Code>SlowDown</Code></Error>";

    enum Fault {
        /** It answers 503. */
        SLOW_DOWN,
        /** It says nothing. */
        STALL,
        /** It breaks the answer off, after its first 2,000 bytes if it has more. */
        BREAK
    }

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool(Workers.daemons("proxy"));
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final AtomicInteger toFail = new AtomicInteger();
    private final AtomicInteger faults = new AtomicInteger();
    private volatile Fault fault;

    FalteringProxy(int serverPort) throws IOException {
        inBackground(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
                sockets.addAll(List.of(client, server));
                inBackground(() -> client.getInputStream().transferTo(server.getOutputStream()));
                inBackground(() -> relayAnswers(server, client));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    void failNext(int answers, Fault how) {
        fault = how;
        toFail.set(answers);
    }

    int faults() {
        return faults.get();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdownNow();
    }

    private boolean relayAnswers(Socket server, Socket client) throws IOException, InterruptedException {
        try (client;
                server) {
            byte[] piece = new byte[64 << 10];
            OutputStream out = client.getOutputStream();
            for (int count; (count = server.getInputStream().read(piece)) >= 0; out.write(piece, 0, count)) {
                if (new String(piece, 0, 10, US_ASCII).equals("HTTP/1.1 2") && toFail.getAndDecrement() > 0) {
                    faults.incrementAndGet();
                    switch (fault) {
                        case SLOW_DOWN ->
                            out.write(("HTTP/1.1 503 Slow Down\r\nConnection: close\r\nContent-Length: "
                                            + SLOW_DOWN.length() + "\r\n\r\n" + SLOW_DOWN)
                                    .getBytes(US_ASCII));
                        case STALL -> Thread.sleep(60_000);
                        case BREAK -> out.write(piece, 0, count > 2000 ? 2000 : 0);
                    }
                    return false;
                }
            }
            return true;
        }
    }

    /** A task ends with an exception when its socket is closed, and that is all right. */
    private void inBackground(Callable<?> task) {
        threads.execute(new FutureTask<>(task));
    }
}
