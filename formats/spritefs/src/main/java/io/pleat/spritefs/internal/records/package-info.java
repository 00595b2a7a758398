/** Records as they are stored one after another: headers, compression, encryption and packing. */
@NullMarked
package io.pleat.spritefs.internal.records;

import org.jspecify.annotations.NullMarked;
