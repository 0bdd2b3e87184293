package io.kindred.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The project's main code as text, which includes the modules that this build leaves out. */
final class Sources {
  private static final Pattern MODULE = Pattern.compile("<module>(.*)</module>");

  /**
   * One file.
   *
   * @param module its module's folder, such as {@code embedders/core}
   * @param type its class's full name
   */
  record Source(String module, String type, String text) {}

  private Sources() {}

  static List<Source> all() throws IOException {
    List<Source> sources = new ArrayList<>();
    for (String module : modules("")) {
      for (String language : List.of("java", "vector")) {
        Path folder = Promises.ROOT.resolve(module).resolve("src/main").resolve(language);
        try (Stream<Path> files = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
          for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
            String type = folder.relativize(file).toString().replaceAll("\\.java$", "");
            sources.add(
                new Source(module, type.replaceAll("[/\\\\]", "."), Files.readString(file)));
          }
        }
      }
    }
    return sources;
  }

  /** The folders of the Maven modules below one, at any depth and in any profile. */
  static List<String> modules(String parent) throws IOException {
    List<String> modules = new ArrayList<>();
    for (String child : MODULE.matcher(pom(parent)).results().map(m -> m.group(1)).toList()) {
      String module = parent.isEmpty() ? child : parent + "/" + child;
      modules.add(module);
      modules.addAll(modules(module));
    }
    return modules;
  }

  static String pom(String module) throws IOException {
    return Files.readString(Promises.ROOT.resolve(module).resolve("pom.xml"));
  }
}
