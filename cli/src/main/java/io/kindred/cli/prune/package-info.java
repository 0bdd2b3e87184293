/** The command that prunes a network. */
package io.kindred.cli.prune;
