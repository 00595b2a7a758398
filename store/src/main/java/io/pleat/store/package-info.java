/** A store, which keeps data by name in any of the formats. */
@NullMarked
package io.pleat.store;

import org.jspecify.annotations.NullMarked;
