package io.pleat.cli.shell;

import java.io.IOException;

/** A command. One that only groups others has nothing to run. */
public interface Job {
    default void run(Shell shell) throws IOException {}
}
