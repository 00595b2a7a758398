/** The commands that keep data by name in a store. */
@NullMarked
package io.pleat.cli.names;

import org.jspecify.annotations.NullMarked;
