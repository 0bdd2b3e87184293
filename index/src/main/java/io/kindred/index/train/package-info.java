/** Training an encoder on files or on stored items: one request, and its rules. */
package io.kindred.index.train;
