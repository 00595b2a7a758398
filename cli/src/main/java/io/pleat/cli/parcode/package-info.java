/** The parcode commands. */
@NullMarked
package io.pleat.cli.parcode;

import org.jspecify.annotations.NullMarked;
