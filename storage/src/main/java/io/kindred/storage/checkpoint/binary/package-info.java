/**
 * What the checkpoint formats share: bounded access to a file's bytes, zip archives, and tensors
 * that decode their values in place.
 */
package io.kindred.storage.checkpoint.binary;
