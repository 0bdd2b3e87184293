package io.kindred.embedders.tensor.nd4j;

import io.kindred.storage.KindredException;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;

/** Starts ND4J quietly, and calls its native operations by name. */
final class Nd4jRuntime {
  private Nd4jRuntime() {}

  /** Loads the native library, if that has not happened yet. */
  static void start() {
    System.getProperties().putIfAbsent("org.nd4j.log.initialization", "false");
    System.getProperties().putIfAbsent("org.nd4j.avx.ignore", "true");
    try {
      Nd4j.getExecutioner();
    } catch (LinkageError e) {
      throw new KindredException(
          "ND4J's native library does not load on this machine; use --backend simd.", e);
    }
  }

  /** Runs an operation that writes one result. */
  static void run(String operation, INDArray out, INDArray... inputs) {
    Nd4j.exec(call(operation, out, inputs).build());
  }

  /** The same, to be given further arguments. */
  static DynamicCustomOp.DynamicCustomOpsBuilder call(
      String operation, INDArray out, INDArray... inputs) {
    return DynamicCustomOp.builder(operation).addInputs(inputs).addOutputs(out);
  }
}
