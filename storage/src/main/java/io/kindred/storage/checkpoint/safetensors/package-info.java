/** Reads and writes safetensors files. */
package io.kindred.storage.checkpoint.safetensors;
