/** Files as they really are: their names, permissions, locks and durability. */
@NullMarked
package io.pleat.core.internal.files;

import org.jspecify.annotations.NullMarked;
