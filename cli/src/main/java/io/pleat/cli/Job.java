package io.pleat.cli;

import java.io.IOException;

/** A command. One that only groups others has nothing to run. */
interface Job {
    default void run(Shell shell) throws IOException {}
}
