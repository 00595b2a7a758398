/** The dedup commands. */
@NullMarked
package io.pleat.cli.dedup;

import org.jspecify.annotations.NullMarked;
