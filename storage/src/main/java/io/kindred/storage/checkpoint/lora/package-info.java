/** Finds the low-rank factors in an adapter, whichever library named them. */
package io.kindred.storage.checkpoint.lora;
