/** Flax's MessagePack files. */
package io.kindred.storage.checkpoint.flax;
