package io.kindred.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.KindredCollection;
import io.kindred.index.store.ShardMerge;
import io.kindred.storage.Progress;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Submits the built jar to a local Spark with two workers. Spark has a class loader of its own, in
 * which Kindred is known only through the jar, as on a cluster.
 *
 * @param root the folder behind {@code flaky://store/}
 */
record LocalSpark(Path root) {
  static final String STORE = "flaky://store/";
  static final int ATTEMPTS = 3;

  private static final ClassLoader SPARK = loadSpark();

  private static ClassLoader loadSpark() {
    try {
      String jars = Files.readString(Path.of(System.getProperty("kindred.spark.classpath")));
      List<URL> urls = new ArrayList<>();
      urls.add(LocalSpark.class.getProtectionDomain().getCodeSource().getLocation());
      for (String jar : jars.strip().split(File.pathSeparator, -1)) {
        urls.add(Path.of(jar).toUri().toURL());
      }
      return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a line of words, in which {@code @name} is a path of the flaky file system. */
  void submit(String line) throws ReflectiveOperationException {
    List<String> args = new ArrayList<>(List.of("--master", "local[2," + ATTEMPTS + "]"));
    for (String setting :
        List.of(
            "spark.ui.enabled=false",
            "spark.driver.host=127.0.0.1",
            "spark.driver.bindAddress=127.0.0.1",
            "spark.hadoop.fs.flaky.impl=io.kindred.spark.FlakyFileSystem",
            "spark.hadoop.fs.flaky.impl.disable.cache=true",
            "spark.hadoop." + FlakyFileSystem.ROOT + "=" + root)) {
      args.addAll(List.of("--conf", setting));
    }
    args.add(System.getProperty("kindred.spark.jar"));
    args.addAll(List.of(line.replace("@", STORE).split(" ", -1)));
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(SPARK);
    try {
      SPARK
          .loadClass("org.apache.spark.deploy.SparkSubmit")
          .getMethod("main", String[].class)
          .invoke(null, (Object) args.toArray(String[]::new));
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  /** Runs a job that must fail with this in its message, and leave no file behind. */
  void assertFails(String line, String cause) throws IOException {
    List<String> before = names(root);
    Throwable failure =
        assertThrows(InvocationTargetException.class, () -> submit(line)).getCause();
    assertTrue(failure.getMessage().contains(cause), failure.toString());
    assertEquals(before, names(root));
  }

  /** Makes an operation on any file of that name fail this many times. */
  void fail(String operation, String fileName, int times) throws IOException {
    for (int i = 0; i < times; i++) {
      write("faults/%s-%s-%d".formatted(operation, fileName, i));
    }
  }

  Path write(String name, String... lines) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.write(root.resolve(name), List.of(lines));
  }

  /** Copies a file or a folder into the file system. */
  Path copy(Path source, String name) throws IOException {
    Path target = root.resolve(name);
    try (Stream<Path> tree = Files.walk(source)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        Path copy = target.resolve(source.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
    return target;
  }

  /** The shards of the output {@code out} as one collection. */
  KindredCollection merged() throws IOException {
    Path out = root.resolve("out");
    List<Path> shards =
        names(out).stream().filter(name -> name.startsWith("shard-")).map(out::resolve).toList();
    assertTrue(shards.size() > 1, shards.toString());
    ShardMerge.merge(root.resolve("merged"), shards, Progress.NONE);
    return KindredCollection.open(root.resolve("merged"));
  }

  static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
