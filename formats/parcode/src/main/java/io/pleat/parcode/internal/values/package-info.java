/** JSON text as it is read and written, and the interface through which any layout answers questions. */
@NullMarked
package io.pleat.parcode.internal.values;

import org.jspecify.annotations.NullMarked;
