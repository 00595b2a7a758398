/** What a format needs to be kept in a store: the store gives it blobs and a list of parts, and knows nothing of what is in them. */
@NullMarked
package io.pleat.core.store;

import org.jspecify.annotations.NullMarked;
