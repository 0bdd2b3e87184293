package io.kindred.opensearch;

import java.io.IOException;
import java.security.AccessController;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import org.apache.logging.log4j.LogManager;
import org.apache.lucene.util.IOUtils;
import org.opensearch.SpecialPermission;

/** Runs Kindred's code inside a node: with the plugin's permissions, and unable to halt it. */
final class Contained {
  /** Some of that code. */
  interface Work<T> {
    T run() throws IOException;
  }

  private Contained() {}

  @SuppressWarnings("removal") // OpenSearch 2 runs under the security manager.
  static <T> T run(Work<T> work) throws IOException {
    SpecialPermission.check();
    try {
      return AccessController.doPrivileged((PrivilegedExceptionAction<T>) work::run);
    } catch (PrivilegedActionException e) {
      throw IOUtils.rethrowAlways(e.getException());
    } catch (LinkageError | StackOverflowError e) {
      // A node halts on any Error, even one that is only a cause.
      LogManager.getLogger(Contained.class).error("Kindred failed", e);
      throw new IllegalStateException("Kindred failed with " + e + "; see the node's log");
    }
  }
}
