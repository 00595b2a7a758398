package io.pleat.store.internal.sql;

import io.pleat.core.FormatException;
import io.pleat.core.store.StoreException;
import io.pleat.core.store.StoreException.Kind;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.Collection;
import java.util.List;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Says what a database's error means for a store, without its secrets. The driver's exception is not passed on. */
final class SqlFailures {
    private final String subject;
    private final List<String> secrets;

    SqlFailures(String subject, Collection<String> secrets) {
        this.subject = subject;
        this.secrets = secrets.stream().filter(secret -> !secret.isEmpty()).toList();
    }

    /** Whether the same work may succeed in a moment. The states are PostgreSQL's: a deadlock, and too many connections. */
    static boolean isPassing(SQLException e) {
        return isConnectionLoss(e) || stateOf(e).matches("40...|53300") || is(e, SQLiteErrorCode.SQLITE_BUSY);
    }

    static boolean isConnectionLoss(SQLException e) {
        return e instanceof SQLTransientConnectionException || stateOf(e).matches("08...|57P0.|25P03");
    }

    String subject() {
        return subject;
    }

    IOException explain(SQLException e) {
        if (is(e, SQLiteErrorCode.SQLITE_FULL) || stateOf(e).equals("53100")) {
            return new StoreException(Kind.FULL, "the disk that holds the store's catalog is full");
        }
        if (is(e, SQLiteErrorCode.SQLITE_CORRUPT)
                || is(e, SQLiteErrorCode.SQLITE_NOTADB)
                || stateOf(e).matches("XX00[12]")) {
            return new FormatException(FormatException.Reason.DATA_LOSS, "the catalog is damaged: " + causeOf(e));
        }
        return new StoreException(Kind.UNAVAILABLE, "the catalog " + subject + " has failed: " + causeOf(e));
    }

    IOException explainAtStart(SQLException e) {
        boolean refused = stateOf(e).matches("28...|3D000|08004") || is(e, SQLiteErrorCode.SQLITE_CANTOPEN);
        return refused || isConnectionLoss(e)
                ? new StoreException(
                        refused ? Kind.MISCONFIGURED : Kind.UNAVAILABLE,
                        "cannot open the catalog " + subject + ": " + causeOf(e))
                : explain(e);
    }

    IOException outcomeUnknown(SQLException e) {
        return new StoreException(
                Kind.UNAVAILABLE,
                "the catalog went away as it committed, so the change may or may not be kept: " + causeOf(e));
    }

    private String causeOf(SQLException e) {
        // The pool's own message says only that it waited.
        Throwable cause = e instanceof SQLTransientConnectionException && e.getCause() != null ? e.getCause() : e;
        String text = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        for (String secret : secrets) {
            text = text.replace(secret, "***");
        }
        return text;
    }

    private static String stateOf(SQLException e) {
        return String.valueOf(e.getSQLState());
    }

    private static boolean is(SQLException e, SQLiteErrorCode code) {
        return e instanceof SQLiteException sqlite && (sqlite.getResultCode().code & 0xff) == code.code;
    }
}
