/** Reads GGUF files, and unpacks ggml's quantised blocks. */
package io.kindred.storage.checkpoint.gguf;
