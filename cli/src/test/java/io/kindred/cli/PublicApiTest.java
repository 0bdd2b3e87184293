package io.kindred.cli;

import static io.kindred.cli.Promises.assertNone;

import io.kindred.storage.PublicApi;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the types marked {@link PublicApi} to {@code promised/public-api.txt}. */
class PublicApiTest {
  /** Advanced API without the mark, because {@code hashing} depends on no other module. */
  private static final Set<String> UNMARKED =
      Set.of(
          "io.kindred.hashing.BucketHasher",
          "io.kindred.hashing.CoordinateCost",
          "io.kindred.hashing.SortedCoordinates",
          "io.kindred.hashing.VectorSet");

  private static final Set<Class<?>> API = new LinkedHashSet<>();

  /** Their Javadoc says that only Kindred implements them, so they may gain abstract methods. */
  private static final Set<String> OURS_TO_IMPLEMENT = new HashSet<>();

  @BeforeAll
  static void findTheMarkedTypes() throws IOException {
    Deque<Class<?>> waiting = new ArrayDeque<>();
    UNMARKED.forEach(name -> waiting.add(JavaSurface.load(name)));
    for (Sources.Source source : Sources.all()) {
      if (source.text().contains("\n@PublicApi")) {
        waiting.add(JavaSurface.load(source.type()));
      }
      if (source.text().contains("Only Kindred implements")) {
        OURS_TO_IMPLEMENT.add(source.type());
      }
    }
    while (!waiting.isEmpty()) {
      Class<?> type = waiting.remove();
      if (marked(type) && API.add(type)) {
        waiting.addAll(JavaSurface.reached(type));
      }
    }
  }

  private static boolean marked(Class<?> type) {
    return type.isAnnotationPresent(PublicApi.class)
        || UNMARKED.contains(type.getName())
        || (type.getEnclosingClass() != null && marked(type.getEnclosingClass()));
  }

  @Test
  void theApiIsAsPromised() throws IOException {
    Promises promises = Promises.in("public-api.txt");
    Set<String> promised = promises.lines();
    List<String> offered = new ArrayList<>();
    List<String> newDuties = new ArrayList<>();
    for (Class<?> type : API) {
      offered.addAll(JavaSurface.lines(type));
      if (JavaSurface.extensible(type)
          && !OURS_TO_IMPLEMENT.contains(type.getNestHost().getName())) {
        String extensible = JavaSurface.name(type) + ": may be extended";
        offered.add(extensible);
        offered.addAll(JavaSurface.duties(type));
        if (promised.contains(extensible)) {
          newDuties.addAll(Promises.without(JavaSurface.duties(type), promised));
        }
      }
    }
    assertNone("New abstract methods break users' subclasses; give them defaults", newDuties);
    // A method that gains a default is one duty fewer, which breaks nobody.
    promised.stream().filter(line -> line.contains(": subclasses write ")).forEach(offered::add);
    promises.assertAre(offered);
  }

  @Test
  void theApiLeadsToNothingInternal() {
    List<String> leaks = new ArrayList<>();
    for (Class<?> type : API) {
      JavaSurface.reached(type).stream()
          .filter(other -> !marked(other))
          .forEach(other -> leaks.add(JavaSurface.name(type) + " -> " + JavaSurface.name(other)));
    }
    assertNone("Hide these members, or mark what they reach with @PublicApi", leaks);
  }
}
