package io.kindred.opensearch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** OpenSearch unpacked into a folder, with the built plugin installed by OpenSearch's own tool. */
final class Distribution {
  private static final String ORDINARY_USER = "nobody";

  /** OpenSearch must not run as root, which a build in a container often is. */
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  /** A small heap, and a quick start on few cores. */
  private static final String JVM_OPTIONS =
      System.getProperty(
          "kindred.nodeOptions",
          "-Xms512m -Xmx512m -XX:-UseG1GC -XX:+UseSerialGC -XX:TieredStopAtLevel=1");

  private final Path folder;
  private final Path home;

  Distribution(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    home = folder.resolve("home");
    unpack(Path.of(System.getProperty("kindred.opensearch")));
    Path plugin =
        Files.copy(Path.of(System.getProperty("kindred.plugin")), folder.resolve("plugin.zip"));
    Files.createDirectories(home.resolve("config/jvm.options.d"));
    Files.writeString(
        home.resolve("config/jvm.options.d/test.options"), JVM_OPTIONS.replace(' ', '\n'));
    Files.createDirectories(folder.resolve("tmp"));
    handOver(folder);
    Path log = folder.resolve("install.log");
    ProcessBuilder install =
        tool("opensearch-plugin", List.of("install", "--batch", plugin.toUri().toString()), log);
    assertEquals(0, install.start().waitFor(), Files.readString(log));
  }

  private void unpack(Path zip) throws IOException {
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(zip))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        Path file = home.resolve(entry.getName().substring(entry.getName().indexOf('/') + 1));
        Files.createDirectories(entry.isDirectory() ? file : file.getParent());
        if (!entry.isDirectory()) {
          Files.copy(in, file);
          file.toFile().setExecutable(file.startsWith(home.resolve("bin")));
        }
      }
    }
  }

  /** Starts a node with these settings, in a folder of its name. */
  Process start(String name, List<String> settings) throws IOException {
    Path config = Files.createDirectories(folder.resolve(name)).resolve("config");
    for (Path file : tree(home.resolve("config"))) {
      Files.copy(file, config.resolve(home.resolve("config").relativize(file)));
    }
    List<String> all = new ArrayList<>(settings);
    all.add("node.name: " + name);
    all.add("path.data: " + folder.resolve(name).resolve("data"));
    all.add("path.logs: " + folder.resolve(name).resolve("logs"));
    Files.write(config.resolve("opensearch.yml"), all);
    handOver(folder.resolve(name));
    ProcessBuilder node = tool("opensearch", List.of(), logOf(name));
    node.environment().put("OPENSEARCH_PATH_CONF", config.toString());
    return node.start();
  }

  Path logOf(String node) {
    return folder.resolve(node + ".log");
  }

  /** Gives a folder to the nodes' user. No process may be at work in it, or the walk could fail. */
  private static void handOver(Path root) throws IOException {
    if (ROOT) {
      UserPrincipal user =
          root.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(ORDINARY_USER);
      for (Path file : tree(root)) {
        Files.setOwner(file, user);
      }
    }
  }

  private ProcessBuilder tool(String name, List<String> arguments, Path log) {
    List<String> command = new ArrayList<>();
    if (ROOT) {
      command.addAll(
          List.of("setpriv", "--reuid=" + ORDINARY_USER, "--regid=65534", "--clear-groups"));
    }
    command.add(home.resolve("bin").resolve(name).toString());
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
    builder.environment().put("OPENSEARCH_JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("OPENSEARCH_TMPDIR", folder.resolve("tmp").toString());
    return builder.redirectErrorStream(true).redirectOutput(log.toFile());
  }

  private static List<Path> tree(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.toList();
    }
  }
}
