/** The logstream commands. */
@NullMarked
package io.pleat.cli.logstream;

import org.jspecify.annotations.NullMarked;
