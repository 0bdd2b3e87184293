/** The commands that serve a collection, from here or from OpenSearch. */
package io.kindred.cli.serve;
