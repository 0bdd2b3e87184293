package io.kindred.embedders.tensor.nd4j;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.TinyGnn;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.hashing.VectorModule;
import io.kindred.storage.KindredException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class Nd4jBackendTest {
  /** ND4J's ways to read an array from Java, each of which makes a GPU copy it to the host. */
  private static final Pattern HOST_READ =
      Pattern.compile(
          "org/nd4j/\\S+\\.(data|element|get(Float|Double|Int|Long|Number|Scalar)\\w*"
              + "|to(Float|Double|Int|Long)\\w+|\\w+Number|sortWithIndices):");

  @Test
  void aTrainingStepCopiesNothingToTheHost() {
    TinyGnn model = new TinyGnn(Parameters.seeded(Device.ND4J, 1));
    Adam adam = model.optimizer();
    long before = Nd4jBackend.downloads();
    try (Tape tape = Tape.training(Device.ND4J, new Random(1))) {
      Tensor loss = model.loss(tape);
      adam.step(loss);
      assertEquals(before, Nd4jBackend.downloads());
      assertTrue(loss.item() > 0);
      assertEquals(before + 1, Nd4jBackend.downloads());
    }
  }

  /** Without this, a primitive could read values and go uncounted. */
  @Test
  void theCountedCopyIsTheOnlyReadInTheBytecode() throws Exception {
    URI classes = Nd4jBackend.class.getProtectionDomain().getCodeSource().getLocation().toURI();
    Path folder = Path.of(classes).resolve(Nd4jBackend.class.getPackageName().replace('.', '/'));
    List<String> arguments = new ArrayList<>(List.of("-c", "-p"));
    try (Stream<Path> files = Files.list(folder)) {
      files.forEach(file -> arguments.add(file.toString()));
    }
    StringWriter listing = new StringWriter();
    PrintWriter out = new PrintWriter(listing);
    ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments.toArray(String[]::new));
    assertEquals(
        List.of("data"),
        HOST_READ.matcher(listing.toString()).results().map(read -> read.group(1)).toList());
  }

  @Test
  void simdTrainsWithoutNd4jOnTheClassPath() throws Exception {
    URL[] ours =
        Stream.of(Tape.class, TinyGnn.class, KindredException.class, VectorModule.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader bare = new URLClassLoader(ours, ClassLoader.getPlatformClassLoader())) {
      assertThrows(
          ClassNotFoundException.class, () -> bare.loadClass("org.nd4j.linalg.factory.Nd4j"));
      Object run = bare.loadClass(AutoRun.class.getName()).getConstructor().newInstance();
      assertEquals(new AutoRun().getAsDouble(), ((DoubleSupplier) run).getAsDouble());
    }
  }

  /** Trains on the device that {@code auto} picks for graphs. */
  public static final class AutoRun implements DoubleSupplier {
    @Override
    public double getAsDouble() {
      Device device = Device.select("auto", Device.Workload.SMALL_GRAPHS);
      return new TinyGnn(Parameters.seeded(device, 1)).train(2)[1];
    }
  }
}
