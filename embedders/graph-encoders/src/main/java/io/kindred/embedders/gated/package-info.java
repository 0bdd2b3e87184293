/** GraphHash's gated message-passing network, the default graph encoder. */
package io.kindred.embedders.gated;
