/**
 * The layer under every reader: named inputs, decompression, character sets, line ends and limits.
 */
package io.kindred.storage.text;
