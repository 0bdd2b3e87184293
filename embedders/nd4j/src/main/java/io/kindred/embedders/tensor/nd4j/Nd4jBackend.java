package io.kindred.embedders.tensor.nd4j;

import static io.kindred.embedders.tensor.nd4j.DeviceArray.flat;
import static io.kindred.embedders.tensor.nd4j.DeviceArray.view;

import io.kindred.embedders.tensor.AdamUpdate;
import io.kindred.embedders.tensor.Axis;
import io.kindred.embedders.tensor.Backend;
import io.kindred.embedders.tensor.Binary;
import io.kindred.embedders.tensor.Broadcast;
import io.kindred.embedders.tensor.Buffer;
import io.kindred.embedders.tensor.Product;
import io.kindred.embedders.tensor.Product.Transpose;
import io.kindred.embedders.tensor.Reduction;
import io.kindred.embedders.tensor.Unary;
import io.kindred.storage.KindredException;
import java.util.concurrent.atomic.AtomicLong;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.memory.conf.WorkspaceConfiguration;
import org.nd4j.linalg.api.memory.enums.AllocationPolicy;
import org.nd4j.linalg.api.memory.enums.LearningPolicy;
import org.nd4j.linalg.api.memory.enums.SpillPolicy;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;
import org.nd4j.nativeblas.NativeOpsHolder;

/** The primitives on ND4J. A step's arrays live in a workspace, which grows to the largest step. */
public final class Nd4jBackend implements Backend {
  private static final AtomicLong WORKSPACES = new AtomicLong();
  private static final AtomicLong DOWNLOADS = new AtomicLong();

  private final MemoryWorkspace workspace;

  private Nd4jBackend() {
    WorkspaceConfiguration growing =
        WorkspaceConfiguration.builder()
            .initialSize(1 << 20)
            .policyAllocation(AllocationPolicy.OVERALLOCATE)
            .overallocationLimit(0.2)
            .policyLearning(LearningPolicy.FIRST_LOOP)
            .policySpill(SpillPolicy.REALLOCATE)
            .build();
    String name = "kindred-" + WORKSPACES.incrementAndGet();
    workspace = Nd4j.getWorkspaceManager().getWorkspaceForCurrentThread(growing, name);
  }

  /** A back end for the calling thread. */
  public static Backend create() {
    Nd4jRuntime.start();
    return new Nd4jBackend();
  }

  /** Starts ND4J, and says whether that worked. */
  public static boolean loads() {
    try {
      Nd4jRuntime.start();
      return true;
    } catch (KindredException noNativeLibrary) {
      return false;
    }
  }

  /** The name of the GPU that this thread uses, which {@link #runsOnGpu} must have found. */
  public static String gpuName() {
    int device = Nd4j.getAffinityManager().getDeviceForCurrentThread();
    return NativeOpsHolder.getInstance().getDeviceNativeOps().getDeviceName(device);
  }

  /** Starts ND4J, and says whether it found a GPU. */
  public static boolean runsOnGpu() {
    Nd4jRuntime.start();
    return !Nd4j.getEnvironment().isCPU();
  }

  /** How many tensors this JVM has copied to the host. */
  public static long downloads() {
    return DOWNLOADS.get();
  }

  @Override
  public void begin() {
    workspace.notifyScopeEntered();
  }

  @Override
  public void end() {
    workspace.notifyScopeLeft();
  }

  @Override
  public Buffer allocate(int size) {
    return new DeviceArray(Nd4j.createUninitialized(DataType.FLOAT, Math.max(1, size)), size);
  }

  @Override
  public Buffer upload(float[] values) {
    return values.length == 0
        ? allocate(0)
        : new DeviceArray(Nd4j.createFromArray(values), values.length);
  }

  @Override
  public Buffer keep(float[] values) {
    try (MemoryWorkspace outside = Nd4j.getWorkspaceManager().scopeOutOfWorkspaces()) {
      return upload(values);
    }
  }

  @Override
  public float[] download(Buffer buffer) {
    DOWNLOADS.incrementAndGet();
    return flat(buffer).data().asFloat();
  }

  @Override
  public void fill(float value, Buffer out) {
    flat(out).assign(value);
  }

  @Override
  public void map(Unary function, Buffer x, Buffer out) {
    Nd4jElementwise.map(function, flat(x), flat(out));
  }

  @Override
  public void affine(Buffer x, float scale, float shift, Buffer out) {
    flat(x).mul(scale, flat(out));
    if (shift != 0) {
      flat(out).addi(shift);
    }
  }

  @Override
  public void combine(Binary function, Buffer left, Buffer right, Broadcast shapes, Buffer out) {
    Nd4jElementwise.combine(
        function,
        view(left, shapes.left()),
        view(right, shapes.right()),
        view(out, shapes.result()));
  }

  @Override
  public void reduce(Reduction reduction, Buffer x, Axis axis, Buffer out) {
    String operation = reduction == Reduction.SUM ? "reduce_sum" : "reduce_max";
    INDArray result = view(out, axis.outer(), axis.inner());
    Nd4j.exec(Nd4jRuntime.call(operation, result, view(x, axis)).addIntegerArguments(1).build());
  }

  @Override
  public void multiply(Buffer left, Buffer right, Product product, Buffer out) {
    boolean flipLeft = product.transpose() == Transpose.LEFT;
    boolean flipRight = product.transpose() == Transpose.RIGHT;
    int batch = product.batch();
    INDArray a = matrices(left, batch, flipLeft ? product.depth() : product.rows());
    INDArray b = matrices(right, batch, flipRight ? product.columns() : product.depth());
    Nd4j.exec(
        Nd4jRuntime.call("matmul", matrices(out, batch, product.rows()), a, b)
            .addIntegerArguments(flipLeft ? 1 : 0, flipRight ? 1 : 0)
            .build());
  }

  private static INDArray matrices(Buffer buffer, int batch, int rows) {
    int columns = buffer.size() / batch / rows;
    return batch == 1 ? view(buffer, rows, columns) : view(buffer, batch, rows, columns);
  }

  @Override
  public void slice(Buffer x, Axis axis, int start, Buffer out) {
    int run = out.size() / axis.outer();
    view(out, axis.outer(), run).assign(window(x, axis, start, run));
  }

  @Override
  public void paste(Buffer x, Axis axis, int start, Buffer out) {
    int run = x.size() / axis.outer();
    window(out, axis, start, run).assign(view(x, axis.outer(), run));
  }

  private static INDArray window(Buffer whole, Axis axis, int start, int run) {
    int from = start * axis.inner();
    return view(whole, axis.outer(), axis.length() * axis.inner())
        .get(NDArrayIndex.all(), NDArrayIndex.interval(from, from + run));
  }

  @Override
  public void permute(Buffer x, int[] shape, int[] order, Buffer out) {
    INDArray permuted = view(x, shape).permute(order);
    flat(out).reshape('c', permuted.shape()).assign(permuted);
  }

  @Override
  public void gather(Buffer x, int[] rows, int width, Buffer out) {
    take(
        view(x, x.size() / width, width),
        Nd4j.createFromArray(rows),
        view(out, rows.length, width));
  }

  private static void take(INDArray x, INDArray rows, INDArray out) {
    Nd4j.exec(Nd4jRuntime.call("gather", out, x, rows).addIntegerArguments(0).build());
  }

  @Override
  public void scatter(Reduction reduction, Buffer x, int[] rows, int width, Buffer out) {
    String operation = reduction == Reduction.SUM ? "scatter_add" : "scatter_max";
    INDArray target = view(out, out.size() / width, width);
    INDArray updates = view(x, rows.length, width);
    // The lock keeps two threads from writing one row at once.
    Nd4j.exec(
        Nd4jRuntime.call(operation, target, target, Nd4j.createFromArray(rows), updates)
            .addBooleanArguments(true)
            .build());
  }

  @Override
  public Buffer sort(Buffer x, Axis axis, Buffer out) {
    INDArray order = Nd4jSorter.order(view(x, axis), axis);
    take(flat(x), order, flat(out));
    return new DeviceArray(order, x.size());
  }

  @Override
  public void unsort(Buffer x, Buffer order, Axis axis, Buffer out) {
    INDArray target = flat(out).assign(0f);
    Nd4jRuntime.run("scatter_add", target, target, flat(order), flat(x));
  }

  @Override
  public void adam(AdamUpdate update, Buffer gradient, Moments moments, Buffer weights) {
    Nd4jElementwise.adam(update, flat(gradient), moments, flat(weights));
  }
}
