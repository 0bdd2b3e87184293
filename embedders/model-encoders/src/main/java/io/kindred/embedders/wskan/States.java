package io.kindred.embedders.wskan;

import io.kindred.embedders.tensor.Tensor;

/** A batch's {@code [nodes, hidden]} and {@code [edges, hidden]} between two layers. */
record States(Tensor nodes, Tensor edges) {}
