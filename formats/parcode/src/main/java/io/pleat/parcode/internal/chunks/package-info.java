/** The V4 chunk tree on disk, and the bounded buffers that every layout above it works with. */
@NullMarked
package io.pleat.parcode.internal.chunks;

import org.jspecify.annotations.NullMarked;
