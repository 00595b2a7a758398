package io.pleat.cli.names;

import io.pleat.cli.remote.RemoteStore;
import io.pleat.cli.remote.ServerFlags;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.cli.store.LocalStore;
import io.pleat.cli.store.LocationFlags;
import io.pleat.cli.store.StoreClient;
import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.store.StoreLocation;
import java.io.IOException;
import picocli.CommandLine.Mixin;

/** What the commands on a store share: finding it, here or behind a gateway. */
abstract class StoreCommand implements Job {
    @Mixin
    LocationFlags location = new LocationFlags();

    @Mixin
    ServerFlags server = new ServerFlags();

    @Override
    public final void run(Shell shell) throws IOException {
        checkFlags(shell);
        if (server.isGiven() && location.isGiven()) {
            throw new UsageException(
                    "--server uses the gateway's store, so it does not go with --store, --catalog or --blobs");
        }
        StoreLocation here = server.isGiven() ? null : location.resolve(shell);
        if (here != null && here.isUnused() && !goesOnWithoutStore(shell, here)) {
            return;
        }
        try (StoreClient store = here == null ? new RemoteStore(server.connect()) : new LocalStore(here);
                Workspace workspace = new Workspace()) {
            try {
                run(shell, store, workspace);
            } catch (FormatException e) {
                throw naming(subject(), e);
            } finally {
                workspace.warnings().forEach(warning -> shell.warn(subject(), warning));
            }
        }
    }

    /** Refuses what cannot be right, before a store is opened or made. */
    void checkFlags(Shell shell) throws IOException {}

    /** A mistyped folder must not turn into an empty store unless something is to be kept there. */
    boolean goesOnWithoutStore(Shell shell, StoreLocation here) throws IOException {
        throw new Failure(here.blobs(), "there is no store here; put and append make one");
    }

    /** What a warning is about. */
    String subject() {
        return "the store";
    }

    abstract void run(Shell shell, StoreClient store, Workspace workspace) throws IOException;

    /** A format that cannot do what was asked does not know the name, so its refusal gets it here. */
    static IOException naming(String name, IOException error) {
        return error instanceof FormatException fault && fault.reason() == FormatException.Reason.UNSUPPORTED
                ? Failure.of(name, error)
                : error;
    }
}
