package io.kindred.eval.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs other programs to their end. */
public final class Programs {
  private Programs() {}

  /** The lines that the command printed. */
  public static List<String> run(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (InputStream output = process.getInputStream()) {
      String printed = new String(output.readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new KindredException(command.get(0) + " failed: " + printed.strip());
      }
      return printed.lines().toList();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KindredException("interrupted while waiting for " + command.get(0), e);
    } finally {
      process.destroyForcibly();
    }
  }

  /** The options that tune this JVM's compilers, for a JVM that does part of its work. */
  public static List<String> compilerOptions() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.matches("-XX:.?(Tier|CompileCommand=|\\w*Inline).*"))
        .toList();
  }

  /** Runs a class of ours in a JVM with this heap, and returns the figures that it reported. */
  static Map<String, Double> java(String heap, Class<?> main, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    Collections.addAll(command, "-Xmx" + heap, "-XX:+UseParallelGC");
    command.addAll(compilerOptions());
    Collections.addAll(command, "--add-modules", "jdk.incubator.vector");
    Collections.addAll(command, "-cp", System.getProperty("java.class.path"), main.getName());
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    Map<String, Double> figures = new LinkedHashMap<>();
    for (String line : run(command)) {
      String[] parts = line.split("\t", -1);
      if (parts.length == 2) {
        figures.put(parts[0], Double.parseDouble(parts[1]));
      }
    }
    return figures;
  }

  /** Reports a figure from a JVM that {@link #java} started. */
  static void report(String name, double figure) {
    System.out.println(name + "\t" + figure);
  }
}
