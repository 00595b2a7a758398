/** Routes calls to the services and measures them. It holds no codec. */
@NullMarked
package io.pleat.gateway;

import org.jspecify.annotations.NullMarked;
