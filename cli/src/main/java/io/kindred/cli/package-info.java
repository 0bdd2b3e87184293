/**
 * The {@code kindred} command. Each subcommand is a thin {@link io.kindred.cli.common.Subcommand}
 * with one line in {@link io.kindred.cli.Main}.
 */
package io.kindred.cli;
