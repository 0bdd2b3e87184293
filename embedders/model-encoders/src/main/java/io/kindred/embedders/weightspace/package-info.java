/**
 * What the encoders of runnable networks share. To add one, extend {@code WeightSpaceEncoderType},
 * list it as a service, and extend {@code WeightSpaceContractTest}.
 */
package io.kindred.embedders.weightspace;
