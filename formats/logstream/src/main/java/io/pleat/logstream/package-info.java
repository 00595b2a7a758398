/** The eazy format: logs compressed write by write, so that a crash loses nothing. */
@NullMarked
package io.pleat.logstream;

import org.jspecify.annotations.NullMarked;
