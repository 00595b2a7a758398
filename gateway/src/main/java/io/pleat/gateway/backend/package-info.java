/** The services behind the gateway: their replicas, shards, health and descriptions. */
@NullMarked
package io.pleat.gateway.backend;

import org.jspecify.annotations.NullMarked;
