/**
 * A define-by-run tape. Layers are written once against {@link io.kindred.embedders.tensor.Tensor},
 * whose operations and gradients reduce to the primitives of a {@link
 * io.kindred.embedders.tensor.Backend}. To add an operation, compose it of others, or give it a
 * gradient as those here do; then add a case to {@code OperationCases}.
 */
package io.kindred.embedders.tensor;
