/** The commands that search and compare. */
package io.kindred.cli.search;
