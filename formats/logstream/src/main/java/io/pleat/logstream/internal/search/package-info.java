/** Finds the lines of a stored log that match a pattern. */
@NullMarked
package io.pleat.logstream.internal.search;

import org.jspecify.annotations.NullMarked;
