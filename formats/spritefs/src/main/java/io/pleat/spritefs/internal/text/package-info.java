/** The text of a file that is being edited, and which of its lines have changed. */
@NullMarked
package io.pleat.spritefs.internal.text;

import org.jspecify.annotations.NullMarked;
