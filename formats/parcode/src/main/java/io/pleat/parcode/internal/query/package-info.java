/** Finds the value that a question is about, in a file of any layout. */
@NullMarked
package io.pleat.parcode.internal.query;

import org.jspecify.annotations.NullMarked;
