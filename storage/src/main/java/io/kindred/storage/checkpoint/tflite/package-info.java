/** TensorFlow Lite (LiteRT) files. */
package io.kindred.storage.checkpoint.tflite;
