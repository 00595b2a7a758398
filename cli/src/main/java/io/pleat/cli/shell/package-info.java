/** The process as a command sees it: its standard streams, signals, errors and exit status. */
@NullMarked
package io.pleat.cli.shell;

import org.jspecify.annotations.NullMarked;
