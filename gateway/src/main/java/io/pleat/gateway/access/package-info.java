/** Who is calling, and what their token allows. */
@NullMarked
package io.pleat.gateway.access;

import org.jspecify.annotations.NullMarked;
