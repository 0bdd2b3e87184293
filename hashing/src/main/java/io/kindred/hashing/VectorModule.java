package io.kindred.hashing;

/**
 * Says whether the incubating Vector API can be used. It can with {@code --add-modules
 * jdk.incubator.vector}, but then the JVM prints a warning at every start and starts slower. So the
 * command line's jar instead exports {@code jdk.internal.module}, and the module is loaded here on
 * first need. Without either, Kindred runs on plain loops.
 */
public final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private static volatile boolean declined;

  private static final class Loaded {
    static final boolean PRESENT = ModuleLayer.boot().findModule(NAME).isPresent() || load();
  }

  private VectorModule() {}

  public static boolean isAvailable() {
    return Loaded.PRESENT;
  }

  /** Leaves the module unloaded, for a run too short to repay compiling vector code. */
  public static void decline() {
    declined = true;
  }

  private static boolean load() {
    if (declined) {
      return false;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return true;
    } catch (ReflectiveOperationException notExportedOrNotInstalled) {
      return false;
    }
  }
}
