/** Starts and configures the gateway, which routes calls to the services and holds no codec. */
@NullMarked
package io.pleat.gateway;

import org.jspecify.annotations.NullMarked;
