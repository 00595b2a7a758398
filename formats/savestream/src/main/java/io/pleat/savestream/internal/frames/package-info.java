/** Writes and reads the frames of a savestream file. */
@NullMarked
package io.pleat.savestream.internal.frames;

import org.jspecify.annotations.NullMarked;
