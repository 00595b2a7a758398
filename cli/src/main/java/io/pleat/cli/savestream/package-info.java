/** The savestream commands. */
@NullMarked
package io.pleat.cli.savestream;

import org.jspecify.annotations.NullMarked;
