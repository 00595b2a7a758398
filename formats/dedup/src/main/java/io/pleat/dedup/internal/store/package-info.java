/** Puts, reads and compacts dedup names, whose chunks all names share. */
@NullMarked
package io.pleat.dedup.internal.store;

import org.jspecify.annotations.NullMarked;
