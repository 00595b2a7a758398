/** Reading users' text in any encoding, and writing it so that it stays text. */
@NullMarked
package io.pleat.core.internal.text;

import org.jspecify.annotations.NullMarked;
