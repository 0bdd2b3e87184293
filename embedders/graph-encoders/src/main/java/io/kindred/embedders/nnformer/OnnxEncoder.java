package io.kindred.embedders.nnformer;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The encoder that compares ONNX models until the user trains one. Its weights are seeded, which
 * already gives operations with like surroundings like states. Its vocabulary and its levels are
 * fixed, so that it suits whatever a collection comes to hold.
 */
public final class OnnxEncoder {
  private static final long SEED = 1;
  private static final int MADE_UP_MODELS = 256;
  private static final int MOST_OPERATIONS = 80;

  /** The commonest come first. All other operators share one slot. */
  private static final String OPERATORS =
      """
      Conv,Relu,Add,MatMul,Gemm,BatchNormalization,Reshape,Transpose,Concat,Mul,MaxPool,Softmax,\
      Gather,Unsqueeze,Shape,Sigmoid,Div,Sub,Cast,Slice,Flatten,GlobalAveragePool,AveragePool,Tanh,\
      ReduceMean,Pow,Sqrt,Erf,LayerNormalization,Squeeze,Split,Clip,LeakyRelu,Resize,Pad,Where,\
      Abs,And,ArgMax,ArgMin,Attention,Ceil,Celu,ConstantOfShape,ConvInteger,ConvTranspose,Cos,\
      CumSum,DepthToSpace,DequantizeLinear,Dropout,DynamicQuantizeLinear,Einsum,Elu,Equal,Exp,\
      Expand,Floor,GatherElements,GatherND,Gelu,GlobalMaxPool,Greater,GreaterOrEqual,GridSample,\
      GroupNormalization,GRU,HardSigmoid,HardSwish,Identity,If,InstanceNormalization,Less,\
      LessOrEqual,Log,LogSoftmax,Loop,LpNormalization,LRN,LSTM,MatMulInteger,Max,Mean,Min,Mish,Mod,\
      Neg,NonMaxSuppression,NonZero,Not,OneHot,Or,PRelu,QLinearConv,QLinearMatMul,QuantizeLinear,\
      Range,Reciprocal,ReduceL2,ReduceMax,ReduceMin,ReduceProd,ReduceSum,RMSNormalization,RNN,\
      RoiAlign,RotaryEmbedding,Round,Scan,ScatterElements,ScatterND,Selu,Sign,Sin,Softplus,\
      Softsign,SpaceToDepth,Sum,Tile,TopK,Trilu,Upsample\
      """;

  /** Nothing is trained, so no label is ever needed. */
  private static final class Unlabelled implements Relevance {
    @Override
    public Task task() {
      return new Task(Task.Kind.EDIT, "");
    }

    @Override
    public CoordinateCost cost() {
      return CoordinateCost.EQUAL;
    }

    @Override
    public double[] distances(Graph query, List<Graph> targets, double limit) {
      return targets.stream().mapToDouble(target -> Double.NaN).toArray();
    }
  }

  private OnnxEncoder() {}

  public static Encoder<Graph> seeded() {
    Random random = new Random(SEED);
    List<Graph> sample = Stream.generate(() -> madeUp(random)).limit(MADE_UP_MODELS).toList();
    TrainingSettings settings =
        TrainingSettings.seeded(SEED)
            .withSteps(0)
            .withOption(NnFormer.OPERATIONS.name(), OPERATORS);
    return new NnFormer().train(sample, new Unlabelled(), settings);
  }

  /**
   * A chain with a few skip connections, over a few operators of which common ones are likelier.
   */
  private static Graph madeUp(Random random) {
    String[] operators = OPERATORS.split(",", -1);
    List<String> own =
        Stream.generate(
                () -> operators[(int) (Math.pow(random.nextDouble(), 3) * operators.length)])
            .limit(2 + random.nextInt(8))
            .toList();
    Graph.Builder model = Graph.directed();
    int size = 2 + random.nextInt(MOST_OPERATIONS);
    for (int node = 0; node < size; node++) {
      model.addNode(own.get(random.nextInt(own.size())));
      if (node > 0) {
        model.addEdge(node - 1, node, "");
      }
      if (node > 4 && random.nextInt(5) == 0) {
        model.addEdge(node - 2 - random.nextInt(4), node, "");
      }
    }
    return model.build();
  }
}
