/** The {@code pleat} command. Its commands and flags are API; its classes are not. */
@NullMarked
package io.pleat.cli;

import org.jspecify.annotations.NullMarked;
