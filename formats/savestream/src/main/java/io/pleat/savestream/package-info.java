/** Series of v86 emulator states, stored by their differences and restored byte for byte. */
@NullMarked
package io.pleat.savestream;

import org.jspecify.annotations.NullMarked;
