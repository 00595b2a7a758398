/** The order of steps in each operation, across the catalog and the blobs. */
@NullMarked
package io.pleat.store.internal.engine;

import org.jspecify.annotations.NullMarked;
