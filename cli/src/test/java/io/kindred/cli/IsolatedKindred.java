package io.kindred.cli;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The command line on a class path of its own, without the cost of a process for each call. */
final class IsolatedKindred implements AutoCloseable {
  private final Path folder;
  private final URLClassLoader loader;

  IsolatedKindred(Path folder, List<Path> classPath) throws IOException {
    this.folder = folder;
    URL[] urls = new URL[classPath.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = classPath.get(i).toUri().toURL();
    }
    loader = new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
  }

  /** The class path of this test run. */
  static List<Path> usualClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(Path::of)
        .toList();
  }

  ClassLoader loader() {
    return loader;
  }

  /** As {@link Reply#of}. */
  Reply run(String line) throws ReflectiveOperationException {
    Method run =
        loader
            .loadClass(Main.class.getName())
            .getDeclaredMethod("run", String[].class, PrintWriter.class, PrintWriter.class);
    run.setAccessible(true);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(loader);
    try {
      int exit =
          (int)
              run.invoke(
                  null, Reply.words(folder, line), new PrintWriter(out), new PrintWriter(err));
      return new Reply(exit, out.toString(), err.toString());
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @Override
  public void close() throws IOException {
    loader.close();
  }
}
