/** The files that commands read and write, and the flags that govern them. */
@NullMarked
package io.pleat.cli.io;

import org.jspecify.annotations.NullMarked;
