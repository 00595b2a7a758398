/** Block deduplication of large streams, in the two formats of the Go module klauspost/dedup. */
@NullMarked
package io.pleat.dedup;

import org.jspecify.annotations.NullMarked;
