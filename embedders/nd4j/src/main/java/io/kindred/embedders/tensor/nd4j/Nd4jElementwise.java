package io.kindred.embedders.tensor.nd4j;

import io.kindred.embedders.tensor.AdamUpdate;
import io.kindred.embedders.tensor.Backend;
import io.kindred.embedders.tensor.Binary;
import io.kindred.embedders.tensor.Unary;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.impl.scalar.RectifiedLinear;
import org.nd4j.linalg.api.ops.impl.transforms.floating.Sqrt;
import org.nd4j.linalg.api.ops.impl.transforms.same.Abs;
import org.nd4j.linalg.api.ops.impl.transforms.same.Sign;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Cos;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Exp;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Log;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Log1p;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Sigmoid;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Sin;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Tanh;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;

/** The elementwise primitives as ND4J operations. */
final class Nd4jElementwise {
  private Nd4jElementwise() {}

  static void map(Unary function, INDArray x, INDArray out) {
    switch (function) {
      case RELU -> Nd4j.exec(new RectifiedLinear(x, out));
      case SIGMOID -> Nd4j.exec(new Sigmoid(x, out));
      case TANH -> Nd4j.exec(new Tanh(x, out));
      case SOFTPLUS -> {
        // ND4J's own softplus overflows for large inputs.
        Nd4j.exec(new Abs(x, out));
        Nd4j.exec(new Exp(out.negi(), out));
        Nd4j.exec(new Log1p(out, out));
        out.addi(Transforms.relu(x, true));
      }
      case ABS -> Nd4j.exec(new Abs(x, out));
      case SIGN -> Nd4j.exec(new Sign(x, out));
      case EXP -> Nd4j.exec(new Exp(x, out));
      case LOG -> Nd4j.exec(new Log(x, out));
      case SQRT -> Nd4j.exec(new Sqrt(x, out));
      case SIN -> Nd4j.exec(new Sin(x, out));
      case COS -> Nd4j.exec(new Cos(x, out));
    }
  }

  static void combine(Binary function, INDArray a, INDArray b, INDArray out) {
    switch (function) {
      case ADD -> Nd4jRuntime.run("add", out, a, b);
      case SUBTRACT -> Nd4jRuntime.run("subtract", out, a, b);
      case MULTIPLY -> Nd4jRuntime.run("multiply", out, a, b);
      case DIVIDE -> Nd4jRuntime.run("divide", out, a, b);
      case MAX -> Nd4jRuntime.run("maximum", out, a, b);
      case EQUAL -> {
        // 1 - sign(a - b)^2 stays in floats, and broadcasts like the rest.
        Nd4jRuntime.run("subtract", out, a, b);
        Nd4j.exec(new Sign(out, out));
        out.muli(out).rsubi(1f);
      }
      case RELU_SLOPE -> Nd4jRuntime.run("multiply", out, a, b.gt(0f).castTo(DataType.FLOAT));
      case SIGMOID_SLOPE -> Nd4jRuntime.run("multiply", out, a, b.rsub(1f).muli(b));
      case TANH_SLOPE -> Nd4jRuntime.run("multiply", out, a, b.mul(b).rsubi(1f));
    }
  }

  static void adam(
      AdamUpdate update, INDArray gradient, Backend.Moments moments, INDArray weights) {
    INDArray mean = DeviceArray.flat(moments.mean());
    INDArray square = DeviceArray.flat(moments.square());
    INDArray g = weights.mul(update.penalty()).addi(gradient);
    INDArray scratch = g.mul(1 - AdamUpdate.BETA1);
    mean.muli(AdamUpdate.BETA1).addi(scratch);
    square.muli(AdamUpdate.BETA2).addi(g.muli(g).muli(1 - AdamUpdate.BETA2));
    Nd4j.exec(new Sqrt(square, scratch));
    mean.div(scratch.addi(update.epsilon()), g);
    weights.muli(update.shrink()).subi(g.muli(update.rate()));
  }
}
