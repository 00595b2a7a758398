package io.pleat.gateway.backend;

import io.pleat.service.CallOutcome;
import io.pleat.service.Errors;
import io.pleat.service.RequestId;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletionException;

/** The error with which a service answered a call of the gateway's own, to be passed on as it is. */
public final class ServiceError extends IOException {
    private static final long serialVersionUID = 1L;

    private final transient CallOutcome outcome;

    ServiceError(CallOutcome outcome) {
        super(outcome.status().getDescription());
        this.outcome = outcome;
    }

    public CallOutcome outcome() {
        return outcome;
    }

    /** How a call ends that failed with this, or with anything else. */
    public static CallOutcome toOutcome(Throwable failure, String format, RequestId id) {
        Throwable cause = causeOf(failure);
        return cause instanceof ServiceError error ? error.outcome : Errors.toOutcome(cause, format, id);
    }

    /** What a future failed with, without the wrapping that its dependents add. */
    public static Throwable causeOf(Throwable failure) {
        return failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
    }
}
