/** The formats of this release, and the three operations that all of them have. */
@NullMarked
package io.pleat.cli.codec;

import org.jspecify.annotations.NullMarked;
