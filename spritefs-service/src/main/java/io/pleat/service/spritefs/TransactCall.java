package io.pleat.service.spritefs;

import com.google.protobuf.ByteString;
import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.text.Printable;
import io.pleat.service.Call;
import io.pleat.service.Refusal;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.Transaction;
import io.pleat.v1.BeginOperation;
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
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One Transact call. Each request is performed, then acknowledged once it is durable. Closing the call rolls back its
 * transaction, if one is open.
 */
final class TransactCall implements Closeable {
    private static final Pattern VERSION = Pattern.compile("\\p{XDigit}{64}");
    private static final Duration USUAL_LOCK_TIMEOUT = Duration.ofMinutes(1);

    /** How many times a file is in memory at once, at most, on its way to the log. */
    private static final long COPIES_OF_A_WRITE = 6;

    private final Call<TransactRequest, TransactResponse> call;
    private final String name;
    private final Keyed<Repository> held;
    private final Repository repository;
    private @Nullable Transaction transaction;

    /** While a write's pieces are coming, a refusal must end the call, or the rest would be taken for a file. */
    private boolean midWrite;

    private boolean anyRefused;

    TransactCall(Call<TransactRequest, TransactResponse> call, String name, Keyed<Repository> held) {
        this.call = call;
        this.name = name;
        this.held = held;
        this.repository = held.item();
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
            held.requireSameKey();
            TransactResponse.Builder response = TransactResponse.newBuilder();
            Transaction open;
            try {
                open = transaction == null ? begin(request.getBegin()) : transaction;
                perform(open, request, response);
            } catch (FormatException e) {
                refuse(e, response);
                continue;
            }
            acknowledge(open, response);
        }
    }

    @Override
    public void close() throws IOException {
        if (transaction != null) {
            transaction.close();
        }
    }

    private Transaction begin(BeginOperation begin) throws IOException {
        transaction = repository.begin(RepositoryEndpoint.orMain(begin.getBranch()), begin.getOwner());
        anyRefused = false;
        return transaction;
    }

    /** This is where an operation becomes durable: the answer waits until its records are on disk. */
    private void acknowledge(Transaction open, TransactResponse.Builder response) throws IOException {
        long lsn = open.sync();
        call.send(response.setLsn(lsn).build());
    }

    /** Answers with the reason, if the transaction can go on, and otherwise ends the call. */
    private void refuse(FormatException refusal, TransactResponse.Builder response) throws IOException {
        if (midWrite || repository.isBroken() || refusal.reason() == FormatException.Reason.DATA_LOSS) {
            throw refusal;
        }
        anyRefused = true;
        call.send(response.setErrorReason(refusal.reason().name())
                .setErrorMessage(String.valueOf(refusal.getMessage()))
                .build());
    }

    /** Checks, logs and applies an operation. */
    private void perform(Transaction open, TransactRequest request, TransactResponse.Builder response)
            throws IOException {
        switch (request.getOperationCase()) {
            case BEGIN -> {}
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
        Allowance memory = new Allowance(call.workspace(), "a write");
        try {
            midWrite = true;
            Content content = gather(first, memory);
            midWrite = false;
            return open.write(first.getPath(), content, first.getExecutable());
        } finally {
            memory.release();
        }
    }

    /** Joins a write's pieces. If memory runs out it goes on counting, so that the refusal can say what the file needs. */
    private Content gather(WriteOperation first, Allowance memory) throws IOException {
        ByteString content = first.getContent();
        long size = content.size();
        LimitException shortage = null;
        for (WriteOperation piece = first; piece.getMore(); ) {
            TransactRequest next = call.receive();
            if (next == null || !next.hasWrite()) {
                throw new Refusal(Refusal.Reason.BAD_REQUEST, "a write that has more must be followed by the rest");
            }
            piece = next.getWrite();
            size += piece.getContent().size();
            if (size > Transaction.MAX_FILE_BYTES) {
                throw new LimitException("bytes so far in one file", size, Transaction.MAX_FILE_BYTES);
            }
            try {
                if (shortage == null) {
                    memory.cover(COPIES_OF_A_WRITE * size);
                    content = content.concat(piece.getContent());
                }
            } catch (LimitException e) {
                shortage = e;
                content = ByteString.EMPTY;
                memory.release();
            }
        }
        if (shortage != null) {
            String what = "bytes of memory for writing '" + Printable.brief(first.getPath(), 200) + "', which has "
                    + size + " bytes";
            throw new LimitException(what, Math.max(COPIES_OF_A_WRITE * size, shortage.needed()), shortage.allowed());
        }
        return Content.wrap(content.toByteArray());
    }

    private static Hash edit(Transaction open, EditOperation edit) throws IOException {
        if (!VERSION.matcher(edit.getBaseVersion()).matches()) {
            throw new FormatException(
                    FormatException.Reason.BAD_CHANGE,
                    "base_version is " + (edit.getBaseVersion().isEmpty() ? "missing" : "not a version")
                            + ": give the 64 digits from ReadFile, ListFolder, or the answer to the last write or edit");
        }
        Hash base = Hash.parse(edit.getBaseVersion());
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
