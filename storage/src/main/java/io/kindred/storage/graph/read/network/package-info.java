/** Neural architectures as graphs: NAS-Bench cells and the operations of ONNX models. */
package io.kindred.storage.graph.read.network;
