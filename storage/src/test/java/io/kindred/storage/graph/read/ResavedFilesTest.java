package io.kindred.storage.graph.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.TestSeed;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every text format gives its clean result however it was saved, and a clear error when damaged.
 */
@ExtendWith(TestSeed.class)
class ResavedFilesTest {
  private static final String FORMATS = "io.kindred.storage.graph.read.Samples#formats";
  private static final int MUTANTS = Integer.getInteger("kindred.mutants", 60);

  private static final Pattern UNCLEAR = Pattern.compile("Exception|\n|: null");

  private static Outcome read(byte[] content, ReadOptions options) {
    return Outcome.of(Source.of("file", content), options);
  }

  @ParameterizedTest
  @MethodSource(FORMATS)
  void resavedFormsGiveTheCleanResult(String format) throws IOException {
    String text = Samples.TEXTS.get(format);
    Outcome clean = Outcome.of("file", text);
    assertEquals(format, clean.format());
    assertFalse(clean.content().isEmpty());
    Map<String, byte[]> forms = new LinkedHashMap<>();
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      forms.put("marked " + charset, ("\uFEFF" + text).getBytes(charset));
    }
    for (String charset : List.of("UTF-16LE", "UTF-16BE", "windows-1252")) {
      forms.put(charset, text.getBytes(charset));
    }
    for (String ending : List.of("\r\n", "\r", "\r\r\n", "  \n")) {
      forms.put(
          "ending of " + ending.length() + ending, text.replace("\n", ending).getBytes(UTF_8));
    }
    forms.put("no last line end", text.stripTrailing().getBytes(UTF_8));
    forms.put("blank lines around", ("\n\n" + text + "\n\n").getBytes(UTF_8));
    forms.put("DOS end mark", (text + "\u001A").getBytes(UTF_8));
    forms.put("decomposed", Normalizer.normalize(text, Normalizer.Form.NFD).getBytes(UTF_8));
    forms.put("gzip", Samples.gzip(text.getBytes(UTF_8)));
    forms.forEach(
        (form, bytes) ->
            assertEquals(clean.content(), read(bytes, ReadOptions.DEFAULT).content(), form));
  }

  @ParameterizedTest
  @MethodSource(FORMATS)
  void damagedTextEndsInAValueOrAClearError(String format) {
    byte[] content = Samples.TEXTS.get(format).getBytes(UTF_8);
    for (byte[] damaged : damage(content, TestSeed.random())) {
      assertValueOrClearError(damaged, ReadOptions.DEFAULT);
      assertValueOrClearError(damaged, ReadOptions.DEFAULT.withFormat(format));
    }
  }

  @Test
  void damagedArchivesEndInAValueOrAClearError() throws IOException {
    Random random = TestSeed.random();
    for (Map<String, String> files : List.of(Samples.workbook(), Samples.tu(""))) {
      for (byte[] damaged : damage(Samples.zip(files), random)) {
        assertValueOrClearError(damaged, ReadOptions.DEFAULT);
      }
      for (String name : new TreeSet<>(files.keySet())) {
        for (byte[] part :
            damage(files.get(name).getBytes(UTF_8), random).subList(0, MUTANTS / 8)) {
          Map<String, String> changed = new HashMap<>(files);
          changed.put(name, new String(part, UTF_8));
          assertValueOrClearError(Samples.zip(changed), ReadOptions.DEFAULT);
        }
      }
    }
  }

  private static void assertValueOrClearError(byte[] content, ReadOptions options) {
    List<String> messages;
    try {
      messages = read(content, options).faults();
    } catch (InputException refused) {
      messages = List.of(refused.getMessage());
    } catch (RuntimeException crash) {
      throw new AssertionError(new String(content, UTF_8), crash);
    }
    for (String message : messages) {
      assertTrue(message.startsWith("file") && !UNCLEAR.matcher(message).find(), message);
    }
  }

  /** Copies that are cut short, or have a byte changed, a stretch dropped or a stretch repeated. */
  private static List<byte[]> damage(byte[] content, Random random) {
    String text = new String(content, StandardCharsets.ISO_8859_1);
    List<byte[]> copies = new ArrayList<>();
    for (int i = 0; i < MUTANTS; i++) {
      int from = random.nextInt(text.length());
      int to = Math.min(text.length(), from + 1 + random.nextInt(12));
      String start = text.substring(0, from);
      String rest =
          switch (i % 5) {
            case 0 -> "";
            case 1 -> (char) random.nextInt(256) + text.substring(from + 1);
            case 2 -> text.charAt(random.nextInt(text.length())) + text.substring(from + 1);
            case 3 -> text.substring(to);
            default -> text.substring(from, to) + text.substring(from);
          };
      copies.add((start + rest).getBytes(StandardCharsets.ISO_8859_1));
    }
    return copies;
  }

  @Test
  void aGuessedCodePageIsNotedAndCanBeNamed() throws IOException {
    byte[] late = ("C x\n".repeat(9000) + "CCO спирт\n").getBytes("windows-1251");
    read(late, ReadOptions.DEFAULT).assertNoted("--charset");
    Outcome named = read(late, ReadOptions.DEFAULT.withCharset("windows-1251"));
    assertEquals("спирт", named.ids().get(9000));
    assertEquals(List.of(), named.notes());
  }

  @Test
  void xmlIsReadInItsDeclaredEncoding() throws IOException {
    String xml = "<?xml version='1.0' encoding='KOI8-R'?><gxl><graph id='граф'/></gxl>";
    assertEquals(List.of("граф"), read(xml.getBytes("KOI8-R"), ReadOptions.DEFAULT).ids());
  }

  @Test
  void joinedGzipMembersAreAllReadAndATruncatedOneIsAFault() throws IOException {
    byte[] member = Samples.gzip("\uFEFFCCO a\n".getBytes(UTF_8));
    byte[] joined = ByteBuffer.allocate(2 * member.length).put(member).put(member).array();
    assertEquals(List.of("a", "a"), read(joined, ReadOptions.DEFAULT).ids());
    Outcome.assertRefused(Source.of("a.gz", Arrays.copyOf(member, member.length - 4)), "truncated");
  }
}
