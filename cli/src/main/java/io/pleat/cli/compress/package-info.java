/** The commands that work on any format: compress, decompress and inspect. */
@NullMarked
package io.pleat.cli.compress;

import org.jspecify.annotations.NullMarked;
