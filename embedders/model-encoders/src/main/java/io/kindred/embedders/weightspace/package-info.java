/**
 * What the encoders of runnable networks share. To add one, extend {@code WeightSpaceEncoderType},
 * add a line to {@code Encoders}, and extend {@code WeightSpaceContractTest}.
 */
package io.kindred.embedders.weightspace;
