/** What Pleat's servers and its command line share on top of the stubs. Not API: it may change in any release. */
@NullMarked
package io.pleat.api;

import org.jspecify.annotations.NullMarked;
