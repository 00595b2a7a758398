/** Helpers shared by Pleat's own modules. Not API: they may change in any release. */
@NullMarked
package io.pleat.core.internal;

import org.jspecify.annotations.NullMarked;
