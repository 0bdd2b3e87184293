/**
 * Reads ONNX models field by field, without generated classes and without loading their weights.
 * Field numbers are those of {@code onnx.proto}.
 */
package io.kindred.storage.checkpoint.onnx;
