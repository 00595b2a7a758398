/** The fields of each record type, read and written as bytes or by name. */
@NullMarked
package io.pleat.spritefs.internal.fields;

import org.jspecify.annotations.NullMarked;
