/** The classic message-passing networks, as encoders and as layers for other encoders to use. */
package io.kindred.embedders.baseline;
