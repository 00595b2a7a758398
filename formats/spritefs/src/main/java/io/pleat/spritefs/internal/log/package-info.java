/** The durable log of records, and its implementation in files: checksummed batches, shared syncs and mirrors. */
@NullMarked
package io.pleat.spritefs.internal.log;

import org.jspecify.annotations.NullMarked;
