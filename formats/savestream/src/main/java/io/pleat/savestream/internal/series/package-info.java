/** A series in a store: one blob for each state, with the blocks that it adds and a manifest of all that it uses. */
@NullMarked
package io.pleat.savestream.internal.series;

import org.jspecify.annotations.NullMarked;
