/**
 * The JSON that the command line and the server share. Its field names are public and permanent.
 */
package io.kindred.index.json;
