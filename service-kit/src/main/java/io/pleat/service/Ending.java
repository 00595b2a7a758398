package io.pleat.service;

import io.grpc.Metadata;
import io.grpc.Status;

/** How a call ends. */
public record Ending(Status status, Metadata trailers) {}
