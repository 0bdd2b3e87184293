package io.kindred.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.PublicApi;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Pins the public API to {@code public-api.txt}. A line of that file is a promise: lines may be
 * added, and never changed or removed.
 */
class PublicApiTest {
  private static final Pattern OWN_TYPE =
      Pattern.compile("io\\.kindred(\\.[a-z]+)+\\.[A-Z][\\w$]*");

  @Test
  void theApiIsAsPromisedAndLeadsToNothingInternal() throws Exception {
    Set<String> signatures = new TreeSet<>();
    Set<Class<?>> seen = new HashSet<>();
    Deque<Class<?>> waiting =
        new ArrayDeque<>(
            List.of(
                KindredCollection.class, InvalidRequestException.class, NoSuchItemException.class));
    while (!waiting.isEmpty()) {
      Class<?> type = waiting.remove();
      if (seen.add(type)) {
        assertTrue(type.isAnnotationPresent(PublicApi.class), type + " is reachable from the API");
        for (String signature : signaturesOf(type)) {
          signatures.add(signature.replaceAll("\\b(java|io)(\\.[a-z]+)+\\.(?=[A-Z])", ""));
          for (MatchResult name : OWN_TYPE.matcher(signature).results().toList()) {
            waiting.add(Class.forName(name.group()));
          }
        }
      }
    }
    Path actual = Files.write(Path.of("target", "public-api.txt"), signatures);
    try (InputStream promised = PublicApiTest.class.getResourceAsStream("public-api.txt")) {
      assertEquals(
          new String(promised.readAllBytes(), UTF_8).lines().toList(),
          List.copyOf(signatures),
          "see " + actual);
    }
  }

  private static List<String> signaturesOf(Class<?> type) {
    List<String> signatures = new ArrayList<>();
    Class<?> parent = type.getSuperclass();
    signatures.add(
        type.getName()
            + " in '"
            + type.getPackageName()
            + "'"
            + (parent == null ? "" : " extends " + parent.getName()));
    Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Arrays::stream)
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .map(
            member ->
                member instanceof Field field
                    ? field.toGenericString()
                    : ((Executable) member).toGenericString())
        .forEach(
            member ->
                signatures.add(type.getName() + ": " + member.replace(type.getName() + ".", "")));
    return signatures;
  }
}
