package io.kindred.storage;

import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;
import org.opentest4j.TestAbortedException;

/**
 * Randomness for property tests: new on each run, and replayed by {@code -Dkindred.seed}. Put
 * {@code @ExtendWith(TestSeed.class)} on the class, and call {@link #random} or {@link #next}.
 *
 * <p>What a test draws, in its fields and {@code @BeforeEach} too, depends on the run's seed and on
 * that test's name alone, so it replays by itself. {@code @BeforeAll} draws by the class's name.
 * Tests of statistical quality, such as a floor on accuracy, keep fixed seeds instead.
 */
public final class TestSeed
    implements BeforeAllCallback,
        BeforeEachCallback,
        TestInstancePreConstructCallback,
        AfterEachCallback,
        TestExecutionExceptionHandler,
        LifecycleMethodExecutionExceptionHandler {
  private static final long SEED = seedOfRun();
  private static final String REPLAY = "replay with -Dkindred.seed=" + SEED;

  // A JVM runs one test at a time.
  private static SplittableRandom stream;

  static {
    System.out.println("Property tests: " + REPLAY);
  }

  /** A generator of its own, which differs from call to call. */
  public static Random random() {
    return new Random(next());
  }

  /** The running test's next seed. */
  public static synchronized long next() {
    if (stream == null) {
      throw new IllegalStateException(
          "draw in a test or its set-up, in a class with @ExtendWith(TestSeed.class)");
    }
    return stream.nextLong();
  }

  private static long seedOfRun() {
    String given = System.getProperty("kindred.seed", "");
    return given.isEmpty() ? new Random().nextInt(Integer.MAX_VALUE) : Long.parseLong(given);
  }

  private static synchronized void start(String name) {
    stream = new SplittableRandom(Long.rotateLeft(SEED, 32) ^ name.hashCode());
  }

  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    start(context.getUniqueId());
  }

  @Override
  public void preConstructTestInstance(TestInstanceFactoryContext factory, ExtensionContext test) {
    start("fields of " + test.getUniqueId());
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    start(context.getUniqueId());
  }

  @Override
  public void afterEach(ExtensionContext context) {
    synchronized (TestSeed.class) {
      stream = null;
    }
  }

  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable failure) {
    throw withSeed(failure);
  }

  @Override
  public void handleBeforeAllMethodExecutionException(ExtensionContext context, Throwable failure) {
    throw withSeed(failure);
  }

  @Override
  public void handleBeforeEachMethodExecutionException(
      ExtensionContext context, Throwable failure) {
    throw withSeed(failure);
  }

  private static AssertionError withSeed(Throwable failure) {
    if (failure instanceof TestAbortedException skipped) {
      throw skipped;
    }
    AssertionError error = new AssertionError(failure + " (" + REPLAY + ")", failure);
    error.setStackTrace(failure.getStackTrace());
    return error;
  }
}
