/** The commands that run the servers on this machine: up and demo. */
@NullMarked
package io.pleat.cli.fleet;

import org.jspecify.annotations.NullMarked;
