/** A state's info block: its JSON, its spelling, and the patches from one to the next. */
@NullMarked
package io.pleat.savestream.internal.info;

import org.jspecify.annotations.NullMarked;
