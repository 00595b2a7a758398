package io.pleat.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.pleat.v1.BeginOperation;
import io.pleat.v1.ChangeEvent;
import io.pleat.v1.CommitOperation;
import io.pleat.v1.EditOperation;
import io.pleat.v1.PointInTime;
import io.pleat.v1.ReadFileRequest;
import io.pleat.v1.ReadFileResponse;
import io.pleat.v1.RepositoryServiceGrpc;
import io.pleat.v1.TransactRequest;
import io.pleat.v1.TransactResponse;
import io.pleat.v1.WriteOperation;
import java.util.List;

/** A caller of the repository service, with one call open for its transactions. */
public final class Editor implements AutoCloseable {
    private final BlockingClientCall<TransactRequest, TransactResponse> call;
    private final String repository;

    public Editor(io.grpc.Channel channel, String repository) {
        this.call = Calls.open(channel, RepositoryServiceGrpc.getTransactMethod());
        this.repository = repository;
    }

    /** A file as of the main branch. */
    public static String read(io.grpc.Channel channel, String repository, String path)
            throws StatusException, InterruptedException {
        return read(
                channel,
                repository,
                PointInTime.newBuilder().setRevision("main").build(),
                path);
    }

    public static String read(io.grpc.Channel channel, String repository, PointInTime at, String path)
            throws StatusException, InterruptedException {
        ReadFileRequest request = ReadFileRequest.newBuilder()
                .setName(repository)
                .setAt(at)
                .setPath(path)
                .build();
        return new String(
                Calls.join(
                        Calls.exchange(channel, RepositoryServiceGrpc.getReadFileMethod(), List.of(request)),
                        ReadFileResponse::getData),
                UTF_8);
    }

    public TransactResponse send(TransactRequest.Builder request) throws StatusException, InterruptedException {
        call.write(request.setName(repository).build());
        return requireNonNull(call.read());
    }

    public void begin(String owner) throws StatusException, InterruptedException {
        send(TransactRequest.newBuilder()
                .setBegin(BeginOperation.newBuilder().setBranch("main").setOwner(owner)));
    }

    public TransactResponse write(String path, String text) throws StatusException, InterruptedException {
        return send(TransactRequest.newBuilder()
                .setWrite(WriteOperation.newBuilder().setPath(path).setContent(ByteString.copyFromUtf8(text))));
    }

    /** Inserts text in a file's first line. */
    public TransactResponse type(String path, String version, int character, String text)
            throws StatusException, InterruptedException {
        return send(TransactRequest.newBuilder()
                .setEdit(EditOperation.newBuilder()
                        .setPath(path)
                        .setBaseVersion(version)
                        .addChanges(ChangeEvent.newBuilder()
                                .setRangeStartCharacter(character)
                                .setRangeEndCharacter(character)
                                .setText(text))));
    }

    public TransactResponse commit() throws StatusException, InterruptedException {
        return send(TransactRequest.newBuilder()
                .setCommit(CommitOperation.newBuilder().setMessage("work")));
    }

    @Override
    public void close() {
        call.cancel("the editor has closed", null);
    }
}
