/** Cuts a stream into blocks, hashes them on all cores, and remembers the latest hashes. */
@NullMarked
package io.pleat.dedup.internal.chunks;

import org.jspecify.annotations.NullMarked;
