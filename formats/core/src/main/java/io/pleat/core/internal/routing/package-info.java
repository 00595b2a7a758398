/** Choosing the format for an input. */
@NullMarked
package io.pleat.core.internal.routing;

import org.jspecify.annotations.NullMarked;
