package io.pleat.service.spritefs;

import com.google.protobuf.ByteString;
import io.pleat.core.FormatException;
import io.pleat.core.internal.Allowance;
import io.pleat.service.Call;
import io.pleat.service.Refusal;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.Transaction;
import io.pleat.v1.CommitOperation;
import io.pleat.v1.EditOperation;
import io.pleat.v1.LockOperation;
import io.pleat.v1.TransactRequest;
import io.pleat.v1.TransactResponse;
import io.pleat.v1.WriteOperation;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One Transact call. Closing it rolls back its transaction, if one is open. */
final class TransactCall implements Closeable {
    private static final Duration USUAL_LOCK_TIMEOUT = Duration.ofMinutes(1);

    private final Call<TransactRequest, TransactResponse> call;
    private final String name;
    private final Repository repository;
    private @Nullable Transaction transaction;

    /** While a write's pieces are coming, a refusal must end the call, or the rest would be taken for a file. */
    private boolean midWrite;

    private boolean anyRefused;

    TransactCall(Call<TransactRequest, TransactResponse> call, String name, Repository repository) {
        this.call = call;
        this.name = name;
        this.repository = repository;
    }

    void run() throws IOException {
        for (TransactRequest request; (request = call.receive()) != null; ) {
            if (!request.getName().isEmpty() && !request.getName().equals(name)) {
                throw Refusal.lateOptions();
            }
            if (request.hasBegin() == (transaction != null)) {
                throw new Refusal(
                        Refusal.Reason.BAD_REQUEST,
                        request.hasBegin() ? "a transaction is open already" : "no transaction has begun");
            }
            TransactResponse.Builder response = TransactResponse.newBuilder();
            try {
                if (transaction == null) {
                    transaction = repository.begin(
                            RepositoryEndpoint.orMain(request.getBegin().getBranch()),
                            request.getBegin().getOwner());
                    anyRefused = false;
                    response.setLsn(transaction.sync());
                } else {
                    Transaction open = transaction;
                    perform(open, request, response);
                    response.setLsn(open.sync());
                }
            } catch (FormatException e) {
                if (midWrite || repository.isBroken() || e.reason() == FormatException.Reason.DATA_LOSS) {
                    throw e;
                }
                anyRefused = true;
                response.setErrorReason(e.reason().name()).setErrorMessage(String.valueOf(e.getMessage()));
            }
            call.send(response.build());
        }
    }

    @Override
    public void close() throws IOException {
        if (transaction != null) {
            transaction.close();
        }
    }

    private void perform(Transaction open, TransactRequest request, TransactResponse.Builder response)
            throws IOException {
        switch (request.getOperationCase()) {
            case WRITE -> response.setVersion(write(open, request.getWrite()).toString());
            case EDIT -> response.setVersion(edit(open, request.getEdit()).toString());
            case MAKE_FOLDER -> open.makeFolder(request.getMakeFolder());
            case REMOVE -> open.remove(request.getRemove());
            case RENAME ->
                open.rename(request.getRename().getFrom(), request.getRename().getTo());
            case LINK ->
                open.link(request.getLink().getPath(), request.getLink().getTarget());
            case LOCK -> response.setLockId(lock(open, request.getLock()));
            case UNLOCK -> open.unlock(request.getUnlock());
            case COMMIT -> {
                response.setCommit(commit(open, request.getCommit()).toString());
                transaction = null;
            }
            case ROLLBACK -> {
                open.rollback();
                transaction = null;
            }
            default -> throw new Refusal(Refusal.Reason.BAD_REQUEST, "a request has no operation");
        }
    }

    private Hash write(Transaction open, WriteOperation first) throws IOException {
        Allowance memory = new Allowance(call.workspace(), "a file");
        try {
            midWrite = true;
            ByteString content = first.getContent();
            for (WriteOperation piece = first; piece.getMore(); ) {
                TransactRequest next = call.receive();
                if (next == null || !next.hasWrite()) {
                    throw new Refusal(Refusal.Reason.BAD_REQUEST, "a write that has more must be followed by the rest");
                }
                piece = next.getWrite();
                content = content.concat(piece.getContent());
                // It is copied several times on its way to the log.
                memory.cover(6L * content.size());
            }
            midWrite = false;
            return open.write(first.getPath(), Content.of(content.toByteArray()), first.getExecutable());
        } finally {
            memory.release();
        }
    }

    private static Hash edit(Transaction open, EditOperation edit) throws IOException {
        Hash base = edit.getBaseVersion().matches("\\p{XDigit}{64}") ? Hash.parse(edit.getBaseVersion()) : Hash.ZERO;
        return open.edit(
                edit.getPath(),
                base,
                edit.getChangesList().stream().map(RecordMessages::fromMessage).toList());
    }

    private static long lock(Transaction open, LockOperation lock) throws IOException {
        return open.lock(
                lock.getPath(),
                lock.getStartLine(),
                lock.getEndLine(),
                lock.getShared() ? Transaction.LockMode.SHARED : Transaction.LockMode.EXCLUSIVE,
                lock.getTimeoutMs() == 0 ? USUAL_LOCK_TIMEOUT : Duration.ofMillis(lock.getTimeoutMs()));
    }

    private Hash commit(Transaction open, CommitOperation commit) throws IOException {
        if (anyRefused && commit.getAllOrNothing()) {
            throw new FormatException(
                    FormatException.Reason.CONFLICT, "an earlier operation of the transaction was refused");
        }
        List<Hash> merged = new ArrayList<>();
        for (String revision : commit.getMergedRevisionsList()) {
            merged.add(repository.resolve(revision));
        }
        return open.commit(RecordMessages.fromMessage(commit.getAuthor()), commit.getMessage(), merged);
    }
}
